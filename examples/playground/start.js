// npm run playground: builds the site and serves it.
import { buildSite } from './build.js';
import { serve } from './serve.js';

const USUAL_PORT = 4173;
const { PORT } = process.env;

if (PORT && !(/^\d+$/.test(PORT) && Number(PORT) < 65536)) {
  console.error(`PORT is '${PORT}'; expected a whole number up to 65535`);
  process.exit(2);
}
console.error('Packing the package and bundling the site…');
const { site } = await buildSite();
const { url } = await serve(site, Number(PORT || USUAL_PORT)).catch((error) => {
  if (!PORT) return serve(site, 0);
  console.error(`Cannot listen on port ${PORT} (${error.code}); set PORT to another`);
  process.exit(1);
});
console.log(`The playground is at ${url} (Ctrl-C ends it)`);
