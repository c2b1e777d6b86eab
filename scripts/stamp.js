// Trunk's post-build hook. Names the release's folder after its content, so that no cache can mix two releases,
// and tells the service worker what the release holds.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const app = join(site, "app");

const offline = readFileSync(join(app, "offline.js"), "utf8");
rmSync(join(app, "offline.js"));
// wasm-bindgen's glue comes with comments that the first download can do without.
writeFileSync(join(app, "page.js"), readFileSync(join(app, "page.js"), "utf8").replace(/^ *\/\*\*[^]*?\*\/\n|^ +/gm, ""));
let page = readFileSync(join(site, "index.html"), "utf8");
const files = readdirSync(app, { recursive: true, encoding: "utf8" }).filter((file) => statSync(join(app, file)).isFile()).sort();

const hash = createHash("sha256").update(page).update(offline);
for (const file of files) hash.update(file).update(readFileSync(join(app, file)));
const folder = `app-${hash.digest("hex").slice(0, 12)}`;
renameSync(app, join(site, folder));

// `trunk serve` adds an inline reload script, and fills it in only as it serves it, so no hash can allow it.
if (page.includes("__TRUNK_ADDRESS__")) page = page.replace("script-src 'self'", "$& 'unsafe-inline'");
writeFileSync(join(site, "index.html"), page.replace(/^ +/gm, "").replace(/(href|src)=("?)app\//g, `$1=$2${folder}/`));

const release = { folder, files: files.map((file) => `${folder}/${file.replaceAll("\\", "/")}`) };
writeFileSync(join(site, "offline.js"), offline.replace(/const RELEASE = .*;/, `const RELEASE = ${JSON.stringify(release)};`));
