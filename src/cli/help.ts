const THEME = '      --theme NAME       One of those that "gaugeline themes" shows';

export type CommandName = 'pipe' | 'run' | 'show' | 'queue' | 'themes';

export const PAGES: Record<CommandName, string> = {
  pipe: `Usage: gaugeline pipe [FLAG...] [FILE...]

Copies the files, or standard input, to standard output, with a bar on
standard error. "-" stands for standard input.

  -s, --total SIZE       How much to expect: 4096, 30MB, 1.5GiB. Also --size.
                         Default: the size of the files
  -l, --lines            Count lines in place of bytes
  -N, --name TEXT        The label of the bar
  -L, --rate-limit SIZE  Copy at most this many bytes, or lines, a second
  -n, --numeric          Print a bare percentage each second. Needs a total
  -q, --quiet            Show no progress
${THEME}

Example: tar c src | gaugeline pipe -s 30MB -N Pack | gzip > src.tgz
`,
  run: `Usage: gaugeline run [FLAG...] -- COMMAND [ARGUMENT...]

Runs the command, without a shell, behind a spinner and the last lines of its
output. Prints the output if the command fails, and exits with its status.

      --name TEXT        The label. Also --title. Default: the command
      --tail LINES       How many lines of output to show meanwhile. Default: 5
      --show-output      Pass the command's standard output through
${THEME}

Example: gaugeline run --name Build -- make -j4
`,
  show: `Usage: gaugeline show [FLAG...] [FILE]

Draws JSON events, one a line, from the file or standard input.

      --passthrough      Print lines that are no events, and do not warn of them
${THEME}

Events:
  {"gaugeline":1,"id":"fetch","name":"Fetch","total":10}
  {"gaugeline":1,"id":"fetch","value":4}
  {"gaugeline":1,"type":"log","level":"warn","message":"slow mirror"}
  {"gaugeline":1,"id":"fetch","state":"succeeded"}
`,
  queue: `Usage: gaugeline queue NAME [FLAG...]

Shows a BullMQ queue until no job is waiting, delayed or active. Exits with
status 1 if a job failed meanwhile. Needs the packages bullmq and ioredis.

      --redis URL        redis[s]://[USER:PASSWORD@]HOST[:PORT][/DB]
                         Default: redis://127.0.0.1:6379
      --prefix TEXT      The queue's key prefix. Default: bull
      --follow           Keep watching when the queue has drained
${THEME}

Example: gaugeline queue media --follow
`,
  themes: `Usage: gaugeline themes [NAME...]

Previews the themes. Choose one with --theme NAME or GAUGELINE_THEME=NAME.
`,
};

export const OVERVIEW = `Usage: gaugeline COMMAND [FLAG...]

Progress for shell scripts.

  pipe [FILE...]     Copy to standard output, with a bar
  run -- COMMAND...  Run a command behind a spinner; print its output if it fails
  show [FILE]        Draw JSON events
  queue NAME         Watch a BullMQ queue until it has drained
  themes             Preview the themes

  -h, --help         Show this, or after a command that command's flags
  -V, --version      Show the version

Environment: GAUGELINE_MODE (live, plain, json, off), GAUGELINE_THEME,
NO_COLOR, FORCE_COLOR
`;
