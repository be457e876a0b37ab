name := "fae"
scalaVersion := "3.3.3"
