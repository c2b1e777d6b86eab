// The service worker. scripts/stamp.js moves it beside index.html and fills in the release.

/** @type {{ folder: string, files: string[] }} */
const RELEASE = { folder: "", files: [] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Several copies of the page may share an origin. */
const CACHE_PREFIX = `scope ${worker.registration.scope} `;
const CACHE = CACHE_PREFIX + RELEASE.folder;
/** A network that takes longer than this counts as absent. */
const PATIENCE_MS = 3000;

/** All or nothing: a release that cannot be fetched whole leaves the last one in place. */
async function install() {
  const page = await fetch("./", { cache: "reload" });
  if (!(await page.clone().text()).includes(RELEASE.folder)) throw new Error("the server has moved on to another release");
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files);
  await cache.put("./", page);
  await worker.skipWaiting();
}

async function activate() {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * A release's files have its hash in their path, so they never go stale. Only the page itself can.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const isPage = request.mode === "navigate" && ["", "index.html"].includes(request.url.slice(worker.registration.scope.length).split(/[?#]/)[0]);
  const cached = await caches.match(isPage ? "./" : request, { cacheName: CACHE, ignoreVary: true });
  if (!cached) return fetch(request);
  if (!isPage) return cached;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.ok ? response : cached), () => cached);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, cached))]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(respond(event.request));
});
