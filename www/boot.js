// Compiles the wasm module once, for the page and all its workers, and starts the page.

import { createHost } from "./host.js";
import init, { startPage } from "./page.js";
import { keepOffline } from "./release.js";

/** @param {string} message for www/gate.js to show */
const fail = (message) => dispatchEvent(new CustomEvent("scope-failure", { detail: message }));

/** @returns {Promise<WebAssembly.Module>} */
async function compile() {
  const response = await fetch(new URL("page_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs a media type that not every static host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

async function boot() {
  // www/gate.js has said why the page cannot run.
  if (document.querySelector("#status[data-state=error]")) return;
  const module = await compile();
  await init({ module_or_path: module });
  addEventListener("error", (event) => {
    if (event.error instanceof WebAssembly.RuntimeError) fail("The page has stopped. Reload it: your data are kept.");
  });
  keepOffline();
  startPage(createHost(module));
}

boot().catch((cause) => fail(`The page could not load (${cause}). Check the connection and reload.`));
