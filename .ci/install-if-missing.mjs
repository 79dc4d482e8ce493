// Lets `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const needed = Object.keys({ ...dependencies, ...devDependencies });

if (needed.some((name) => !existsSync(`node_modules/${name}/package.json`))) {
  console.log('Installing dependencies…');
  const command = existsSync('node_modules') ? 'install --no-save --ignore-scripts' : 'ci';
  execSync(`npm ${command} --include=dev --no-audit --no-fund`, { stdio: 'inherit' });
}
