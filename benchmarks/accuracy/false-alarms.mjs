// Reads a folder of saved pages with real content, and counts those that Obol calls blocked or
// would send to a browser. No browser is started, so the pages cannot reach their own sites.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { startObol } from '../lib/mcp.mjs';
import { serve } from '../lib/site.mjs';

const folder = process.argv[2];
const names = folder ? readdirSync(folder, { recursive: true }).filter((name) => /\.html(\.gz)?$/.test(name)) : [];
if (!names.length) {
  console.error('Usage: node false-alarms.mjs FOLDER_OF_HTML_OR_HTML_GZ');
  process.exit(2);
}
const site = await serve((request, response) => {
  const name = names[Number(request.url.slice(1))];
  if (!name) return response.writeHead(404).end();
  const saved = readFileSync(join(folder, name));
  response.setHeader('Content-Type', 'text/html');
  response.end(name.endsWith('.gz') ? gunzipSync(saved) : saved);
});
const obol = startObol([], { OBOL_CHROME_PATH: '/no/browser', OBOL_CACHE_MAX_MB: '0' });
await obol.open();

const found = { blocked: [], sentToBrowser: [], otherErrors: [] };
for (const [index, name] of names.entries()) {
  try {
    const blocks = await obol.call('graph_read', { url: `${site.url}/${index}`, max_chars: 500 });
    const path = JSON.parse(blocks.at(-1)).escalation_path ?? [];
    if (path.some((tier) => tier.startsWith('browser'))) found.sentToBrowser.push(name);
  } catch (error) {
    found[error.message.includes('"code":"blocked"') ? 'blocked' : 'otherErrors'].push(name);
  }
}
await obol.close();
site.close();
for (const [what, pages] of Object.entries(found)) {
  console.log(`${what}: ${pages.length} of ${names.length} ${pages.join(' ')}`);
}
