// Finds and compiles the WebAssembly modules, and starts workers on them.

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const compiled = new Map();

// A worker inherits the page's Content-Security-Policy only from a blob: URL.
let workerURL = "";

/**
 * Compiles a module once, for the page and all its workers. A failure is not remembered.
 * @param {string} name
 */
export function compile(name) {
  let module = compiled.get(name);
  if (!module) {
    const holder = /** @type {HTMLElement} */ (document.getElementById(`${name}-module`));
    module = holder.dataset.url ? download(holder.dataset.url) : unpack(holder.textContent ?? "");
    compiled.set(name, module);
    module.catch(() => compiled.delete(name));
  }
  return module;
}

/** @param {string} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the host answered ${response.status} for ${url}`);
  // Streaming would gain little, as functions are compiled when first called, and holds the code twice.
  return compileAndFree(await response.arrayBuffer());
}

/** @param {string} base64 a gzipped module, as the single file holds it */
async function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return compileAndFree(await new Response(stream).arrayBuffer());
}

/**
 * Chromium would keep the bytes until its next full collection, even if they were detached. Sending
 * them to a port that is closed frees them.
 * @param {ArrayBuffer} bytes which compiling copies at once
 */
function compileAndFree(bytes) {
  const module = WebAssembly.compile(bytes);
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(null, [bytes]);
  return module;
}

/**
 * Starts a worker. It can be called at once: it answers when its module is running.
 * @param {string} name
 */
export function startWorker(name) {
  workerURL ||= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  const worker = new Worker(workerURL, { name });
  compile(name)
    .then((module) => worker.postMessage({ module }))
    .catch((error) => worker.dispatchEvent(new ErrorEvent("error", { message: String(error) })));
  return worker;
}
