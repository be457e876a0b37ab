/**
 * The user's disk, for Python to read. Emscripten's own `NODEFS` mounts one fixed folder, follows
 * links wrongly, and remembers files that have since changed their kind.
 */

import * as fs from "node:fs";
import system from "node:path";
import type { PyodideInterface } from "pyodide";
import { filesOf, type Inode } from "../emscripten";
import { DISK, fromPython, toPython } from "./paths";

const FOLDER = fs.constants.S_IFDIR | 0o555;
const [FROM_HERE, FROM_THE_END] = [1, 2];

interface Stream {
  node: Inode;
  position: number;
  descriptor?: number;
}

export function mountDisk(pyodide: PyodideInterface): void {
  const files = filesOf(pyodide);

  /** Work on the real path, with Node's errors turned into Python's. */
  function at<Result>(path: string, work: (real: string) => Result): Result {
    const real = fromPython(path, system);
    if (real === undefined) throw new files.ErrnoError(pyodide.ERRNO_CODES.ENOENT);
    try {
      return work(real);
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      throw new files.ErrnoError(pyodide.ERRNO_CODES[code] ?? pyodide.ERRNO_CODES.EIO);
    }
  }

  function on<Result>(node: Inode, work: (real: string) => Result): Result {
    return at(files.getPath(node), work);
  }

  function create(parent: Inode | null, name: string, mode: number): Inode {
    const node = files.createNode(parent, name, mode);
    files.hashRemoveNode(node);
    return Object.assign(node, { node_ops: nodeOperations, stream_ops: streamOperations });
  }

  const nodeOperations = {
    lookup(parent: Inode, name: string) {
      const { mode } = at(`${files.getPath(parent)}/${name}`, (real) => fs.lstatSync(real));
      // The system decides who may read. Windows marks no folder as one that may be entered.
      return create(parent, name, mode | 0o555);
    },
    getattr: (node: Inode) => on(node, (real) => fs.lstatSync(real)),
    readdir: (node: Inode) => on(node, (real) => fs.readdirSync(real)),
    readlink: (node: Inode) => on(node, (real) => toPython(fs.realpathSync.native(real), system)),
  };

  const streamOperations = {
    open(stream: Stream) {
      if ((stream.node.mode & fs.constants.S_IFMT) !== fs.constants.S_IFREG) return;
      stream.descriptor = on(stream.node, (real) => fs.openSync(real, "r"));
    },
    read(stream: Stream, heap: Int8Array, offset: number, length: number, position: number) {
      const into = new Uint8Array(heap.buffer, offset, length);
      return on(stream.node, () => fs.readSync(stream.descriptor ?? -1, into, { position }));
    },
    llseek(stream: Stream, offset: number, whence: number) {
      if (whence === FROM_THE_END) return nodeOperations.getattr(stream.node).size + offset;
      return whence === FROM_HERE ? stream.position + offset : offset;
    },
    close({ descriptor }: Stream) {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    },
  };

  files.mkdir(DISK);
  files.mount({ mount: () => create(null, "/", FOLDER) }, {}, DISK);
}
