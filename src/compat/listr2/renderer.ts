import type { Writable } from 'node:stream';
import { createDisplay, type Display, type DisplayOptions } from '../../display/display.ts';
import type { OutputStream } from '../../terminal/capabilities.ts';
import { regionOf } from '../../terminal/region.ts';
import { reasonOf } from '../../text/errors.ts';
import { nodeOf, type Tracker } from '../../tracker/tracker.ts';
import { openPrompt } from './prompt.ts';

/** What is read of a task of listr2's. */
interface Task {
  title?: string;
  state: string;
  message: { error?: string; skip?: string; retry?: { count: number; error?: unknown } };
  rendererTaskOptions?: typeof GaugelineRenderer.rendererTaskOptions;
  isEnabled(): boolean | undefined;
  on<Data>(event: string, listener: (data: Data) => void): void;
}

const isShown = (task: Task): boolean => Boolean(task.title) && task.isEnabled() !== false;

/** A renderer for listr2 from version 8 on, which shows its tasks as trackers. */
export class GaugelineRenderer {
  static nonTTY = true;
  static rendererOptions: DisplayOptions = { showRoot: false, collapse: true };
  static rendererTaskOptions: { persistentOutput?: boolean } = {};
  readonly #tasks: Task[];
  readonly #stream: OutputStream;
  readonly #display: Display;
  readonly #running = new Set<Task>();
  /** Rows that wait for their reason. Of a thrown value that is no error, listr2 tells only `end`. */
  readonly #unexplained: Tracker[] = [];
  #root: Tracker | undefined;
  #error: unknown;

  constructor(tasks: readonly object[], options?: DisplayOptions) {
    this.#tasks = tasks as Task[];
    this.#stream = options?.stream ?? process.stdout;
    this.#display = createDisplay({ ...GaugelineRenderer.rendererOptions, ...options, stream: this.#stream });
  }

  render(): void {
    this.#error = undefined;
    this.#root = this.#display.progress();
    this.#followAll(this.#tasks, this.#root, new Map());
  }

  end(error?: unknown): void {
    this.#explain(this.#error ? undefined : error);
    this.#error = error;
    // After a failure, concurrent tasks run on. After Ctrl+C, listr2 exits at once.
    if (error && reasonOf(error) !== 'Interrupted.' && this.#tasks.some((task) => this.#running.has(task))) return;
    if (error) this.#root?.fail(error);
    else this.#root?.succeed();
  }

  #explain(error?: unknown): void {
    for (const row of this.#unexplained.splice(0)) row.fail(error);
  }

  #close(task: Task, row: Tracker | undefined): void {
    this.#running.delete(task);
    if (row && task.state === 'FAILED' && task.message.error === task.title) {
      this.#unexplained.push(row);
      setImmediate(() => this.#explain());
    } else close(task, row);
    if (this.#error) this.end(this.#error);
  }

  /** `rows` are the children of `parent`. The subtasks of a task without a title join them. */
  #followAll(tasks: Task[], parent: Tracker, rows: Map<Task, Tracker>): void {
    place(tasks, parent, rows);
    for (const task of tasks) this.#follow(task, parent, rows);
  }

  #follow(task: Task, parent: Tracker, rows: Map<Task, Tracker>): void {
    let output: Writable | undefined;
    let prompt: ReturnType<typeof openPrompt> | undefined;
    const update = (): void => {
      if (isShown(task) && !rows.has(task)) place([task], parent, rows);
      const row = rows.get(task);
      if (!isShown(task) && rows.delete(task)) row?.remove();
      row?.update({ name: task.title });
      // Work that never settles: the task's own events end the row.
      if (row?.state === 'pending' && task.state !== 'WAITING') void row.run(() => new Promise(() => {}));
    };
    task.on('ENABLED', update);
    task.on('TITLE', update);
    task.on('PROMPT', (text: string) => (prompt ?? this.#stream).write(text));
    task.on('SUBTASK', (tasks: Task[]) =>
      this.#followAll(tasks, rows.get(task) ?? parent, rows.has(task) ? new Map() : rows),
    );
    task.on('OUTPUT', (data) => {
      output ??= (rows.get(task) ?? parent).output({ lines: 1, keep: !!task.rendererTaskOptions?.persistentOutput });
      output.write(`${String(data ?? '').replace(/\n$/, '')}\n`);
      regionOf(this.#stream).drawEarly(true, true);
    });
    task.on('STATE', (state) => {
      prompt?.close();
      prompt = state === 'PROMPT' ? openPrompt(this.#stream) : undefined;
      if (state === 'STARTED') this.#running.add(task);
      if (state !== 'FAILED') this.#explain();
      update();
      if (state === 'ROLLING_BACK') rows.get(task)?.update({ detail: 'rolling back' });
      // A task that is skipped before it runs is never closed.
      if (state === 'SKIPPED' && task.message.skip) this.#close(task, rows.get(task));
    });
    task.on('MESSAGE', ({ retry }: Task['message']) => {
      const row = rows.get(task);
      if (!retry || !row) return;
      const detail = `retry ${retry.count}: ${reasonOf(retry.error)}`;
      row.restart();
      row.update({ detail });
      if (this.#display.mode === 'plain') this.#display.log(`${task.title}: ${detail}`);
    });
    // The reason comes after the state.
    task.on('CLOSED', () => this.#close(task, rows.get(task)));
  }
}

/** Gives tasks their rows, ahead of those that are still waiting. */
function place(tasks: Task[], parent: Tracker, rows: Map<Task, Tracker>): void {
  const waiting = [...rows.keys()].filter((task) => rows.get(task)?.state === 'pending');
  for (const task of [...tasks.filter(isShown), ...waiting]) {
    rows.get(task)?.remove();
    rows.set(task, parent.add(task.title ?? ''));
  }
}

function close({ state, title, message }: Task, row: Tracker | undefined): void {
  row?.update({ detail: null });
  if (state === 'COMPLETED' && row && nodeOf(row).holdsFailure) row.warn();
  else if (state === 'COMPLETED') row?.succeed();
  else if (state === 'SKIPPED') row?.skip(message.skip === title ? undefined : message.skip);
  else if (state === 'CANCELLED') row?.cancel();
  else row?.fail(state === 'ROLLED_BACK' ? `rolled back: ${message.error}` : message.error);
}
