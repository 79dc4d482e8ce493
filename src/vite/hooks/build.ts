import { type Plugin, normalizePath } from 'vite';
import type { Session } from '../session.js';

/** Reads the app before a build, and checks it once Vite knows all its modules, before anything is written. */
export function building(current: () => Session): Plugin {
  return {
    name: 'scopeway:build',
    enforce: 'pre',
    apply: 'build',

    async buildStart({ input }) {
      const session = current();
      const { project, settings } = session;
      project.resolver.context = this;
      session.inputs = new Set(Object.values(input));
      const analysis = await session.analysis();
      if (this.meta.watchMode) {
        for (const path of [...settings.folders, ...project.files.keys()]) this.addWatchFile(path);
      }
      const error = session.errorOf(analysis);
      if (error) throw error;
      session.ensureDeclarations(analysis);
    },

    async buildEnd(failure) {
      if (failure) return;
      const session = current();
      session.project.resolver.context = this;
      const error = session.errorOf(await session.checkBuilt(this.getModuleIds()));
      if (error) throw error;
    },

    watchChange(id, { event }) {
      current().noteChange(normalizePath(id), event);
    },
  };
}
