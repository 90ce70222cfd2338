/** Node's types leave it out, and the browser's would bring in far more. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const compiled = new Map<string, object>();

/** One instance of a WebAssembly module, with memory of its own. `Calls` is what its index exports. */
export class Kernel<Calls> {
  readonly calls: Calls;
  /** Where lists of indices pass in and out. The kernel tells it when it is created. */
  exchangeAddress = 0;
  private readonly memory: { buffer: ArrayBuffer };
  private view = new Int32Array(0);

  constructor(base64: string, imports: object = {}) {
    const module =
      compiled.get(base64) ?? new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    compiled.set(base64, module);
    const { exports } = new WebAssembly.Instance(module, imports);
    this.calls = exports as Calls;
    this.memory = (exports as { memory: { buffer: ArrayBuffer } }).memory;
  }

  /** Any call may grow the memory, and that blanks every view of it. */
  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  get exchange(): Int32Array {
    if (this.view.length === 0) this.view = new Int32Array(this.buffer, this.exchangeAddress);
    return this.view;
  }
}

/** The largest power of ten that keeps `largest` within `limit`. Kernels count in integers, and this keeps decimals exact. */
export function decimalScale(largest: number, limit: number): number {
  return largest > 0 ? 10 ** Math.min(300, Math.floor(Math.log10(limit / largest))) : 1;
}

/** At least 0. */
export function largestOf(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) if (value > largest) largest = value;
  return largest;
}
