/** What `boot.js` uses of wasm-bindgen's output. Calling it instantiates the module. */
interface Bindings {
  (options: { module_or_path: WebAssembly.Module | ArrayBuffer }): Promise<unknown>;
  start_page(spawnWorker: () => Worker, showCrash: (cause: string) => void): void;
  perform_job(name: string, job: unknown): unknown;
}

declare function createBindings(): Bindings;
