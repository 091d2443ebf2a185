// A host in the tests has a network of its own, so its git server has to start in there with it.
import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

async function serve(folder, request, response) {
  const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
  const backend = spawn('git', ['http-backend'], {
    env: {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: '1',
      REQUEST_METHOD: request.method,
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    },
  });
  request.pipe(backend.stdin);
  const reply = await buffer(backend.stdout);
  const end = reply.indexOf('\r\n\r\n');
  const lines = reply.toString('utf8', 0, end).split('\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
  response.writeHead(Number.parseInt(Status, 10), headers).end(reply.subarray(end + 4));
}

/** Runs the Node script `program` with this process's arguments, and serves the repositories in `folder` meanwhile. */
export function withGitServer({ folder, port, program }) {
  createServer((request, response) => serve(folder, request, response)).listen(port, '127.0.0.1', () => {
    const child = spawn(process.execPath, [program, ...process.argv.slice(2)], { stdio: 'inherit' });
    process.on('SIGTERM', () => child.kill());
    child.on('exit', (code) => process.exit(code ?? 1));
  });
}
