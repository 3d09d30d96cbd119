-- Copies a rockspec from stdin to stdout, with its source set to a local git repository.
local url = ("url = %q"):format("git+file://" .. assert(arg[1], "give the repository's path"))
io.write((io.read("a"):gsub('url = "[^"]*"', function() return url end, 1)))
