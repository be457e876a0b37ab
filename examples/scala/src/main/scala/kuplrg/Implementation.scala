package kuplrg

object Implementation {
  def eval(program: String): String = ???
  def evalDS(program: String): String = ???
}
