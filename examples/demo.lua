-- From pictures to a table of BD-rates, as `dttplus demo` gives it.
-- Usage: lua5.4 demo.lua [TRAIN TEST]      each a folder, a file or a pattern
require "dttplus"
require "dttplus.study.demo"(arg[1], arg[2])
