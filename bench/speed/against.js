// The commit that `--against` names, built beside the working tree.
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { newFolder, run } from '../support/processes.js';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** `script` is its `textmill` command. `isQuick` leaves the peers out, and cuts the rounds short. */
export const against = { commit: undefined, script: undefined, isQuick: false };

export async function buildCommit(commit) {
  const folder = newFolder();
  const archive = join(newFolder(), 'commit.tar');
  await run('git', ['-C', project, 'archive', '--output', archive, commit]).catch(() => {
    throw new Error(`There is no commit "${commit}" in ${project}.`);
  });
  await run('tar', ['-xf', archive, '-C', folder]);

  const lockOf = (place) => readFileSync(join(place, 'package-lock.json'), 'utf8');
  const npm = (...args) => run('npm', ['--prefix', folder, ...args]);
  if (lockOf(folder) === lockOf(project))
    symlinkSync(join(project, 'node_modules'), join(folder, 'node_modules'));
  else await npm('ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit');
  await npm('run', 'build');

  const script = join(folder, 'dist', 'cli', 'main.js');
  if (!existsSync(script)) throw new Error(`The commit "${commit}" has no textmill command.`);
  Object.assign(against, { commit, script });
}
