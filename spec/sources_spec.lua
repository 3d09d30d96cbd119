local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local files = require "spec.support.picture_files"
local plain = require "dttplus.base.plain"
local sources = require "dttplus.picture.sources"
local support = require "spec.support"

local STILL, CLIP = "P5 1 1 255\ns", "YUV4MPEG2 W1 H1 Cmono\nFRAME\naFRAME\nbFRAME\nc"

local function folder_of(contents)
  local folder = support.folder()
  for name, bytes in pairs(contents) do support.write(folder .. "/" .. name, bytes) end
  return folder
end

local function list(paths, options)
  return sources.list(api.check(sources.type, paths, "paths"),
    api.check_options(sources.options, options))
end

local function names(paths)
  return plain.map(list(paths), function(source) return source.name end)
end

local function samples(paths, options)
  return table.concat(plain.map(list(paths, options), function(source)
    return sources.load(source).object:samples()
  end))
end

describe("paths", function()
  it("come in the order given, and in byte order within a folder or a pattern", function()
    local folder = folder_of { ["b.pgm"] = STILL, ["Z.pgm"] = STILL, ["é"] = STILL, a = STILL }
    assert.same({ "Z.pgm", "a", "b.pgm", "é" }, names(folder))
    assert.same({ "é", "picture 2", "Z.pgm", "b.pgm" },
      names { folder .. "/é", dtt.scene { width = 1, height = 1 }, folder .. "/*.pgm" })
  end)

  it("show their folders only where names clash", function()
    local one, two = folder_of { a = STILL, b = STILL }, folder_of { a = STILL }
    assert.same({ one .. "/a", "b", two .. "/a" }, names { one .. "/", two })
  end)

  it("are taken literally where such a file exists", function()
    local folder = folder_of { ["a[1].pgm"] = STILL, ["a1.pgm"] = STILL }
    assert.same({ "a[1].pgm" }, names(folder .. "/a[1].pgm"))
    assert.same({ "a1.pgm" }, names(folder .. "/a[0-9].pgm"))
  end)

  it("pass over other files with one note", function()
    local folder = folder_of { ["a.pgm"] = STILL, README = "P5 is grey", ["._a.pgm"] = "\0\5" }
    assert(select(2, support.run(("cd %s && mkdir old.png && mkfifo pipe.y4m"):format(folder))))
    local notes, found = support.warnings(function() return names(folder) end)
    assert.same({ "a.pgm" }, found)
    assert.equal("passed over what is not a picture: ._a.pgm, README, old.png and 1 more", notes)
  end)

  it("search folders of any depth with **, and take each picture once", function()
    local folder = folder_of { ["a.pgm"] = STILL }
    assert(select(2, support.run(("cd %s && mkdir -p 'b[1]/c' .d && cp a.pgm 'b[1]/b.pgm' && "
      .. "cp a.pgm 'b[1]/c/c.pgm' && cp a.pgm .d/d.pgm && ln -s .. 'b[1]/loop'"):format(folder))))
    for _, pattern in ipairs { "/**/*.pgm", "/**.pgm", "/**/**/?.pgm" } do
      assert.same({ "a.pgm", "b.pgm", "c.pgm" }, names(folder .. pattern), pattern)
    end
    assert.same({ "c.pgm" }, names(folder .. "/**/c"))
    assert.same({ "a.pgm", "b.pgm", "c.pgm" }, (select(2, support.warnings(function()
      return names(folder .. "/**")
    end))))
    assert(os.remove(folder .. "/b[1]/loop"))
    for _, pattern in ipairs { "/**", "/**/*", "/**/" } do
      assert.same({ "", { "a.pgm", "b.pgm", "c.pgm" } },
        { support.warnings(function() return names(folder .. pattern) end) }, pattern)
    end
    assert.same({ "b.pgm", "c.pgm" }, names(folder .. "/b*/**/*.pgm"))
  end)

  it("name a well-known format that they pass over", function()
    local folder = folder_of { ["a.webp"] = "RIFF\0\0\0\0WEBP" }
    assert.error_matches(function() list(folder) end, "a.webp is WebP.*ffmpeg %-i")
    support.write(folder .. "/b.pgm", STILL)
    assert.matches("a.webp is WebP", (support.warnings(function() list(folder) end)))
  end)

  it("name a damaged picture", function()
    for name, bytes in pairs { ["b.png"] = "", ["b.jpg"] = "<html>", b = CLIP:sub(1, -2) } do
      local folder = folder_of { ["a.pgm"] = STILL, [name] = bytes }
      assert.error_matches(function() list(folder) end, folder .. "/" .. name .. ": ", 1, true)
    end
  end)

  it("must each lead to a picture", function()
    local folder = folder_of { README = "text" }
    assert.error_matches(function() list(folder) end, "no pictures here, only README")
    assert.error_matches(function() list(folder .. "/*.png") end, "no file matches")
    assert.error_matches(function() list(folder .. "/a.png") end, "a%.png: cannot open")
    assert.error_matches(function() list(folder .. "/README") end, "not a picture")
    assert.error_matches(function() list {} end, "at least 1")
    assert.error_matches(function() list { folder, 5 } end, "item 2")
  end)

  it("notice a file that changes after it was listed", function()
    local path = folder_of { a = STILL } .. "/a"
    local source = list(path)[1]
    support.write(path, "P5 2 1 255\nab")
    assert.error_matches(function() sources.load(source) end, "changed")
  end)
end)

describe("frames", function()
  local folder = folder_of { ["a.y4m"] = CLIP, ["b.pgm"] = STILL, ["c_1x1_400.yuv"] = "xyz" }

  it("are all of them, the first few or a list, and stills ignore the choice", function()
    assert.equal("abcsxyz", samples(folder))
    assert.equal("absxy", samples(folder, { frames = 2 }))
    assert.equal("abcsxyz", samples(folder, { frames = 9 }))
    assert.equal("bcsyz", samples(folder, { frames = { 3, 2 } }))
    assert.equal("a.y4m frame 2", names(folder)[2])
  end)

  it("are thinned by `every`, after that choice", function()
    assert.equal("acsxz", samples(folder, { every = 2 }))
    assert.equal("asx", samples(folder, { frames = 2, every = 2 }))
    assert.equal("bsy", samples(folder, { frames = { 2, 3 }, every = 2 }))
  end)

  it("are each found without a search, though their lines differ in length", function()
    local path = folder_of { a = CLIP:gsub("aFRAME", "%0 Xlong") } .. "/a"
    local last = list(path)[3]
    support.write(path, (support.read(path):gsub("FRAME", "frame", 2)))
    assert.equal("c", sources.load(last).object:samples())
  end)

  it("in a list must exist", function()
    assert.error_matches(function() list(folder, { frames = { 4 } }) end, "a%.y4m: .* no frame 4")
  end)
end)

describe("what reading will find", function()
  it("is told before the work, once for the files that share it", function()
    local unended = files.jpeg(8, 8, "\1", { { 9 } }):sub(1, -3)
    local folder = folder_of { a = unended, b = unended, c = STILL .. STILL, d = STILL }
    local notes = support.warnings(function() sources.warn_of_notes(list(folder)) end)
    assert.matches("^[^\n]*/a and [^\n]*/b: the JPEG is read[^\n]*\n"
      .. "[^\n]*/c: only the first[^\n]*$", notes)
    assert.matches("libjpeg warns", (support.warnings(function() dtt.extract(folder .. "/a") end)))
  end)
end)

describe("the warning of bias", function()
  it("counts JPEG files and pictures read from them, and nothing else", function()
    local folder = folder_of { ["a.png"] = files.jpeg(1, 1, "\1", { { 9 } }), ["b.jpg"] = STILL }
    local function warning(paths)
      return (support.warnings(function() sources.warn_of_bias(list(paths)) end))
    end
    local opened = dtt.picture(folder .. "/a.png")
    assert.matches("2 of 3: a.png and picture 2", warning { folder, opened })
    assert.equal("", warning(folder .. "/b.jpg"))
  end)
end)
