package kuplrg

// The name of this file tells which language the strings of this project are in.
// In a real assignment it holds the course's syntax tree and parser.
