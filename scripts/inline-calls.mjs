import { Transform } from "assemblyscript/transform";

const MOST_INLINED_NODES = 250;

/** Node 20 inlines nothing in WebAssembly, so the compiler has to. It loads this file itself, and reads no TypeScript. */
export default class InlineCalls extends Transform {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(MOST_INLINED_NODES);
    module.runPasses(["inlining-optimizing"]);
  }
}
