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
  // A browser refuses a redirected response as the answer to a navigation.
  await cache.put("./", new Response(page.body, page));
  await worker.skipWaiting();
}

async function tabs() {
  return (await worker.clients.matchAll({ includeUncontrolled: true })).filter((tab) => tab.url.startsWith(worker.registration.scope));
}

/** Deletes the older releases that no open tab needs. Each tab holds a lock with the name of its release's cache. */
async function tidy() {
  const locks = ((await navigator.locks?.query())?.held ?? []).filter((lock) => lock.name?.startsWith(CACHE_PREFIX));
  const areAllKnown = (await tabs()).length <= locks.length;
  // Caches are listed oldest first, and a later one belongs to a release that is being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  const unused = names.slice(0, Math.max(names.indexOf(CACHE), 0)).filter((name) => locks.every((lock) => lock.name !== name));
  if (areAllKnown) await Promise.all(unused.map((name) => caches.delete(name)));
}

async function activate() {
  await worker.clients.claim();
  for (const tab of await tabs()) tab.postMessage(RELEASE.folder);
  await tidy();
}

/**
 * A redirect or a demand to log in is the host's answer. A missing page or a server's fault is a failure.
 * @param {Response} response
 */
const isAnswer = (response) => response.ok || response.type === "opaqueredirect" || [401, 403, 407].includes(response.status);

/**
 * A release's files have its hash in their path, so they never go stale. Only the page itself can.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const isPage = request.mode === "navigate" && ["", "index.html"].includes(request.url.slice(worker.registration.scope.length).split(/[?#]/)[0]);
  const isOfRelease = request.url.startsWith(`${worker.registration.scope}app-`);
  if (!isPage && !isOfRelease) return fetch(request);
  const cached = await (isPage ? caches.match("./", { cacheName: CACHE, ignoreVary: true }) : caches.match(request, { ignoreVary: true }));
  if (!cached) return fetch(request);
  if (!isPage) return cached;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (isAnswer(response) ? response : cached), () => cached);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, cached))]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.waitUntil(tidy()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(respond(event.request));
});
