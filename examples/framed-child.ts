// A child process sends a file down its stdout. The header names the task and its size, so the parent can draw a bar,
// and the footer carries the exit code, which a pipe alone would lose.
//
//   npx tsx examples/framed-child.ts [FILE]
//
// The parent prints the SHA-256 of what arrives. FILE defaults to the node binary.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { progress } from 'gaugeline';
import { framing } from 'gaugeline/relay';

type Header = { task: string; bytes: number };
type Footer = { exitCode: number; reason?: string };

async function child(file: string): Promise<void> {
  const outgoing = new framing.Out<Header, Footer>();
  outgoing.pipe(process.stdout);
  try {
    outgoing.header = { task: `Hash ${basename(file)}`, bytes: (await stat(file)).size };
    await pipeline(createReadStream(file), outgoing, { end: false });
    outgoing.footer = { exitCode: 0 };
  } catch (error) {
    outgoing.footer = { exitCode: 2, reason: (error as Error).message };
  }
  outgoing.end();
}

async function parent(file: string): Promise<void> {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), '--child', file];
  const { stdout } = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const task = progress('Start', { unit: 'bytes' });
  const hash = createHash('sha256');

  // If the child dies, its footer never comes, and the pipeline rejects.
  const incoming = new framing.In<Header, Footer>({ requireFooter: true });
  incoming.on('header', (header: Header) => task.update({ name: header.task, total: header.bytes }));
  await pipeline(stdout, incoming, async (body: AsyncIterable<Buffer>) => {
    for await (const chunk of body) {
      hash.update(chunk);
      task.advance(chunk.length);
    }
  });

  process.exitCode = incoming.footer?.exitCode;
  if (process.exitCode !== 0) return task.fail(incoming.footer?.reason);
  task.succeed();
  console.log(hash.digest('hex'));
}

const [first = process.execPath, second = ''] = process.argv.slice(2);
await (first === '--child' ? child(second) : parent(first));
