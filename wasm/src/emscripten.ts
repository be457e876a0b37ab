/** The part of Emscripten's file system that we use. Pyodide's types leave it out. */

import type { PyodideInterface } from "pyodide";

export interface Inode {
  parent: Inode;
  name: string;
  mode: number;
  node_ops: object;
  stream_ops: object;
}

interface FileSystem {
  ErrnoError: new (errno: number | undefined) => Error;
  filesystems: { NODEFS: object };
  createNode(parent: Inode | null, name: string, mode: number): Inode;
  hashRemoveNode(node: Inode): void;
  getPath(node: Inode): string;
  mkdir(path: string): void;
  mount(type: object, options: object, path: string): void;
  writeFile(path: string, data: Uint8Array, options: { canOwn: boolean }): void;
}

export function filesOf(pyodide: PyodideInterface): FileSystem {
  return pyodide.FS as unknown as FileSystem;
}
