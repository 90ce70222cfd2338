const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** npm and tsx pass on a Ctrl-C that the terminal has sent to us as well. */
const ECHO_MILLISECONDS = 500;
const INTERRUPTED = 130;

/** Runs `work`, which the first Ctrl-C asks to wind up. A second one ends the process. */
export async function whileInterruptible(work: (interrupted: Promise<void>) => Promise<void>): Promise<void> {
  let firstAt: number | undefined;
  let onSignal = (): void => {};
  const interrupted = new Promise<void>((resolve) => {
    onSignal = () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(INTERRUPTED);
      resolve();
    };
  });
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    await work(interrupted);
  } finally {
    // After an interrupt the listeners stay, so that its echo cannot kill a process that is still flushing its output.
    if (firstAt === undefined) for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
