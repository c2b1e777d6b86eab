// Fails if Rust source files import each other in a circle. A re-export counts as the file that defines the name.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** @typedef {{ file: string, code: string, imports: string[][] }} Module */

const USE = /^ *(?:pub\S* )?use ([\w\s:{},]+);/gm;

/**
 * Spreads `a::{b, c::d}` into its paths.
 * @param {string} tree
 * @returns {string[]}
 */
function spread(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  let flat = tree.replace(/\s+as\s+\w+/g, "").replace(/\s/g, "");
  while (innermost.test(flat)) {
    flat = flat.replace(innermost, (_, stem, /** @type {string} */ list) => list.split(",").filter(Boolean).map((leaf) => stem + leaf).join(","));
  }
  return flat.split(",");
}

/** By module path, as `crate::field::survey`. @type {Map<string, Module>} */
const modules = new Map();
for (const name of readdirSync("src", { recursive: true, encoding: "utf8" })) {
  if (!name.endsWith(".rs") || /^bin\b|(\b|_)tests\.rs$/.test(name)) continue;
  const file = join("src", name);
  const code = readFileSync(file, "utf8").replace(/^#\[cfg\(test\)\]\nmod \w+ \{[^]*/m, "").replace(/\/\/.*/g, "");
  const trees = [...code.matchAll(USE)].map((match) => match[1]);
  const inline = code.replace(USE, "").match(/(?<!\$)\b(crate|super)(::\w+)+/g) ?? [];
  const path = ["crate", ...name.replace(/(^lib|[\\/]mod)?\.rs$/, "").split(/[\\/]/).filter(Boolean)].join("::");
  modules.set(path, { file, code, imports: [...trees.flatMap(spread), ...inline].map((used) => used.split("::")) });
}

/**
 * The module that defines what `path` names when it is written in `from`. None for another crate's.
 * @param {string} from
 * @param {string[]} path
 * @returns {string | undefined}
 */
function definer(from, [head, ...rest]) {
  if (head === undefined) return from;
  if (head === "crate") return definer("crate", rest);
  if (head === "self") return definer(from, rest);
  if (head === "super") return definer(from.replace(/::\w+$/, ""), rest);
  if (modules.has(`${from}::${head}`)) return definer(`${from}::${head}`, rest);
  const source = modules.get(from)?.imports.find((path) => path.length > 1 && path.at(-1) === head && path[0] !== head);
  if (source) return definer(from, source);
  return new RegExp(`\\b(fn|struct|enum|trait|type|const|static|macro_rules!) ${head}\\b`).test(modules.get(from)?.code ?? "") ? from : undefined;
}

const cleared = new Set();

/** @param {string[]} trail */
function explore(trail) {
  const from = trail[trail.length - 1];
  for (const to of new Set(modules.get(from)?.imports.map((path) => definer(from, path)))) {
    if (to === undefined || to === from || cleared.has(to)) continue;
    if (!trail.includes(to)) {
      explore([...trail, to]);
      continue;
    }
    console.error(`A circle of imports: ${[...trail.slice(trail.indexOf(to)), to].map((path) => modules.get(path)?.file).join(" → ")}`);
    process.exitCode = 1;
  }
  cleared.add(from);
}

for (const path of modules.keys()) if (!cleared.has(path)) explore([path]);
