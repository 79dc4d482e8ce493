import assert from 'node:assert/strict';
import { it } from 'node:test';
import ts from 'typescript';

// A program of its own, because registered paths apply to every file that is compiled with them.
for (const name of ['registered-links', 'registered-core-links'])
  it(`checks the URL of a routeLink against the registered paths, in ${name}`, () => {
    const { config } = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path));
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
    const fixture = `test/router/browser/fixtures/${name}.ts`;
    const program = ts.createProgram([fixture], options);
    const problems = program.getSemanticDiagnostics(program.getSourceFile(fixture));
    assert.deepEqual(
      problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
      [],
    );
  });
