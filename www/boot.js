// Compiles the wasm module once, for the page and all its workers, and starts the page.

import { createHost } from "./host.js";
import init, { startPage } from "./page.js";

/** A module that holds one SIMD instruction. */
const SIMD_PROBE = new Uint8Array([
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11,
]);

/** @param {string} message */
function fail(message) {
  for (const status of document.querySelectorAll(".status")) {
    status.setAttribute("data-state", "error");
    status.textContent = message;
  }
}

/** @returns {Promise<WebAssembly.Module>} */
async function compile() {
  const response = await fetch(new URL("page_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs a media type that not every static host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Waits for the first picture, so that the offline copy does not compete with it. */
function keepOffline() {
  const status = document.getElementById("status");
  if (!status || !("serviceWorker" in navigator)) return;
  const observer = new MutationObserver(() => {
    if (status.dataset.state === "running" && status.dataset.cells === "0") return;
    observer.disconnect();
    navigator.serviceWorker.register("offline.js").catch(() => {});
  });
  observer.observe(status, { attributes: true });
}

async function boot() {
  const module = await compile();
  await init({ module_or_path: module });
  addEventListener("error", (event) => {
    if (event.error instanceof WebAssembly.RuntimeError) fail("The page has stopped. Reload it: your data are kept.");
  });
  keepOffline();
  startPage(createHost(module));
}

if (typeof WebAssembly === "object" && WebAssembly.validate(SIMD_PROBE)) {
  boot().catch((cause) => fail(`The page could not load (${cause}). Check the connection and reload.`));
} else {
  fail("This browser lacks WebAssembly SIMD. Use Chrome 96, Firefox 114, Safari 16.4 or anything newer.");
}
