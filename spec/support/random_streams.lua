-- Runs the program in random_stream.c, and returns the stream that it wrote.
local support = require "spec.support"

return function(...)
  local path = support.folder() .. "/random.266"
  local said, ok = support.run(('"$BUILD"/spec/random-stream %s >%s')
    :format(table.concat({ ... }, " "), support.quote(path)))
  assert(ok, "the generator failed, or missed a combination: " .. said)
  return support.read(path)
end
