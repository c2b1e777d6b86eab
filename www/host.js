// The browser's services that need a URL or a promise. src/web/host.rs declares them for Rust.

const STORAGE_KEY = "scope-data";
/** As KEPT_BYTES in src/page/message.rs. */
const KEPT_BYTES = 2_000_000;

/**
 * @param {string} name
 * @param {Blob} blob
 */
function save(name, blob) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Storage can be switched off or full. The page then works as ever, but a reload starts afresh.
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | undefined}
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** @param {WebAssembly.Module} module */
export function createHost(module) {
  const keeper = new FileReader();

  function forget() {
    keeper.abort();
    withStorage((storage) => storage.removeItem(STORAGE_KEY));
  }

  return {
    spawn() {
      const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      const lock = `scope-worker-${Math.random()}`;
      worker.postMessage({ module, lock });
      // A worker that is killed sends no event, but it does let go of its lock.
      const reportEnd = () => worker.dispatchEvent(new ErrorEvent("error", { message: "it was stopped" }));
      worker.addEventListener("message", () => navigator.locks?.request(lock, reportEnd).catch(() => {}), { once: true });
      return worker;
    },

    /** @type {(name: string, type: string, text: string) => void} */
    download: (name, type, text) => save(name, new Blob([text], { type })),

    /** @type {(name: string, canvas: HTMLCanvasElement) => void} */
    downloadCanvas: (name, canvas) => canvas.toBlob((blob) => blob && save(name, blob)),

    /** @type {(text: string, done: (copied: boolean) => void) => void} */
    copy(text, done) {
      (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(() => done(true), () => done(false));
    },

    /** @type {(name: string, form: string, mark: number, blob: Blob) => void} */
    keep(name, form, mark, blob) {
      forget();
      if (blob.size > KEPT_BYTES) return;
      keeper.onload = () => {
        const base64 = String(keeper.result).split(",").pop();
        withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify({ name, form, mark, base64 })));
      };
      keeper.readAsDataURL(blob);
    },

    recall: () => withStorage((storage) => {
      const { name, form, mark, base64 } = JSON.parse(storage.getItem(STORAGE_KEY) ?? "");
      const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
      return { name: String(name), form: String(form), mark: Number(mark), blob: new Blob([bytes]), text: new TextDecoder().decode(bytes) };
    }),

    forget,

    /** @param {Blob | null} blob */
    async fillPasteBox(blob) {
      const text = blob ? await blob.text() : "";
      Object.assign(document.getElementById("paste") ?? {}, { value: text, lastOffered: text });
    },

    /**
     * Waits for the page to be drawn, which may move the element.
     * @type {(selector: string, block: ScrollLogicalPosition) => void}
     */
    bringIntoView(selector, block) {
      requestAnimationFrame(() => requestAnimationFrame(() => document.querySelector(selector)?.scrollIntoView({ block })));
    },
  };
}
