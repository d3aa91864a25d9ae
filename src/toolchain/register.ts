import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { hookRequire } from './require-hooks.js';
import { requireTypeScriptApi } from './typescript-version.js';

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined && process.send !== undefined;

/** `node --watch` only knows the files that were loaded, and one that holds only types never is. */
function watch(files: string[]): void {
  if (isWatched) process.send?.({ 'watch:require': files });
}

requireTypeScriptApi();
process.setSourceMapsEnabled(true);
hookRequire(watch);

const channel = isWatched ? new MessageChannel() : undefined;
channel?.port1.on('message', watch).unref();
register('./import-hooks.js', {
  parentURL: pathToFileURL(__filename),
  data: { port: channel?.port2 },
  transferList: channel ? [channel.port2] : [],
});
