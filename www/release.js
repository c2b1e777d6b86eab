// The page's side of the offline copy. www/offline.js is the other.

/** This release's folder. */
const FOLDER = new URL(".", import.meta.url).pathname.split("/").at(-2);

/** @param {MessageEvent<string>} event from the service worker, with its own release's folder */
function offerReload({ data }) {
  document.getElementById("update")?.toggleAttribute("hidden", data === FOLDER);
}

async function register() {
  const registration = await navigator.serviceWorker.register("offline.js");
  const lookForRelease = async () => registration.update();
  document.addEventListener("visibilitychange", () => lookForRelease().catch(() => {}));
  await lookForRelease();
  // A message to a worker that is being replaced keeps it alive, and its successor waiting.
  if (!registration.installing && !registration.waiting) registration.active?.postMessage("tidy");
}

/** Waits for the first picture, so that the offline copy does not compete with it. */
export function keepOffline() {
  const status = document.getElementById("status");
  if (!status || !("serviceWorker" in navigator)) return;
  // Held for the life of the tab, so that its release stays in the cache.
  navigator.locks?.request(`scope ${new URL(".", location.href)} ${FOLDER}`, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
  navigator.serviceWorker.onmessage = offerReload;
  document.getElementById("reload")?.addEventListener("click", () => location.reload());
  const observer = new MutationObserver(() => {
    if (status.dataset.state === "running" && status.dataset.cells === "0") return;
    observer.disconnect();
    register().catch(() => {});
  });
  observer.observe(status, { attributes: true });
}
