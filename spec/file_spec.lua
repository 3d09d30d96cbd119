local core = require "dttplus.core"
local support = require "spec.support"

local folder, path

local function shell(command)
  local output, succeeded = support.run(("cd %s && %s"):format(support.quote(folder), command))
  assert(succeeded, output)
  return output
end

describe("files", function()
  before_each(function()
    folder = support.folder()
    path = support.write(folder .. "/file", "old")
  end)

  it("are read whole or in part, up to a limit", function()
    assert.equal("old", core.read_file(path, 3))
    assert.equal("ol", core.read_file(path, 3, 2))
    assert.equal("", core.read_file(support.write(path, ""), 0))
    support.write(path, "long")
    assert.error_matches(function() core.read_file(path, 3) end, "4 bytes; the limit is 3")
  end)

  it("are never folders or devices, and are not saved to pipes", function()
    shell("mkfifo pipe")
    assert.error_matches(function() core.write_file(folder .. "/pipe", "") end, "this is a pipe")
    for other, kind in pairs { ["/dev/null"] = "a pipe or a device", [folder] = "a folder" } do
      assert.error_matches(function() core.read_file(other, 9) end, "this is " .. kind)
    end
    assert.error_matches(function() core.write_file(folder, "") end, "this is a folder")
  end)

  it("keep their permissions, and new ones follow the umask", function()
    shell("chmod 604 file && touch plain")
    core.write_file(path, "new")
    core.write_file(folder .. "/fresh", "new")
    assert.equal("-rw----r--", shell("ls -l file"):sub(1, 10))
    assert.equal(shell("ls -l plain"):sub(1, 10), shell("ls -l fresh"):sub(1, 10))
    assert.same({ "file", "fresh", "plain" }, core.list_folder(folder))
  end)

  it("are saved through links, even to a file that is not there yet", function()
    shell("ln -s file link && ln -s later early && ln -s loop loop")
    core.write_file(folder .. "/link", "one")
    core.write_file(folder .. "/early", "two")
    assert.equal("onetwo", shell("test -L link && test -L early && cat file later"))
    assert.error_matches(function() core.write_file(folder .. "/loop", "") end, "cannot write")
  end)

  -- Past the limit on a file's size, the system kills the writer, or else fails the write.
  local function save_past_limit(prelude)
    local code = ("require('dttplus').scene{}:save(%q)"):format(path .. ".png")
    support.write(path .. ".png", "old")
    local output, succeeded = support.run(
      ('%s; ulimit -c 0; ulimit -f 8; "$LUA" -e %s; exit $?'):format(prelude, support.quote(code)))
    assert.is_false(succeeded)
    assert.equal("old", support.read(path .. ".png"))
    return output
  end

  it("stay whole when the disk fills, and nothing is left behind", function()
    assert.matches("file.png: cannot write", save_past_limit("trap '' XFSZ"))
    assert.same({ "file", "file.png" }, core.list_folder(folder))
  end)

  it("stay whole when the writer is killed", function()
    save_past_limit("true")
    assert.matches("%.tmp$", core.list_folder(folder)[1])
  end)
end)

describe("MD5", function()
  it("gives the digests of RFC 1321", function()
    assert.equal("d41d8cd98f00b204e9800998ecf8427e", core.md5(""))
    assert.equal("57edf4a22be3c955ac49da2e2107b67a", core.md5(("1234567890"):rep(8)))
  end)
end)
