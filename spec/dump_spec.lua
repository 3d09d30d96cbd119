local dtt = require "dttplus"
local known = require "spec.support.blocks"
local support = require "spec.support"

local refuses = known.refuses
local expected, folder = known.matrices(3, 4, 4), support.folder()

local function file(contents) return support.write(folder .. "/dump", contents) end

-- The expected blocks as text. In `before` and `after`, @ is the line's number from 0.
local function lines(form)
  local out = {}
  for i, matrix in ipairs(expected) do
    local cells = {}
    for _, row in ipairs(matrix) do
      for _, value in ipairs(row) do
        local cell = form.cell or "%d"
        cells[#cells + 1] = type(cell) == "string" and cell:format(value) or cell(value)
      end
    end
    out[i] = ((form.before or "") .. table.concat(cells, form.by or ",") .. (form.after or "\n"))
      :gsub("@", i - 1)
  end
  return table.concat(out)
end

local function names(format, by)
  local cells = {}
  for i = 0, 15 do cells[i + 1] = format:format(i) end
  return table.concat(cells, by or ",")
end

local function wide(text, code)
  return (text:gsub(utf8.charpattern, function(c) return string.pack(code, utf8.codepoint(c)) end))
end

describe("a text dump", function()
  local plain, header = lines {}, names("r%d") .. "\n"
  for name, contents in pairs {
    ["commas"] = plain,
    ["no last line end"] = plain:sub(1, -2),
    ["aligned columns"] = lines { cell = "%5d", by = "" },
    ["tabs"] = lines { by = "\t", after = "\t\n" },
    ["bars"] = lines { by = " | " },
    ["CR"] = lines { after = "\r" },
    ["CR LF and empty rows"] = lines { after = "\r\n,,,\r\n\r\n" },
    ["quotes and plus signs"] = lines { cell = '"%+d"' },
    ["decimal commas"] = lines { cell = "%d,00", by = ";" },
    ["decimal commas and tabs"] = lines { cell = "%d,0", by = "\t" },
    ["quoted decimal commas"] = lines { cell = '"%d,0"' },
    ["three decimals"] = lines { cell = "%d.000" },
    ["exponents"] = lines { cell = function(v) return ("%d00.0e-02"):format(v) end, by = " " },
    ["Python lists"] = lines { before = "[", by = ", ", after = "],\n" },
    ["comments"] = "# QP 22\n% x\n// y\n" .. lines { after = " # note\n" },
    ["a title and a header"] = "Residuals, run 7\n\n" .. header .. plain,
    ["a repeated header"] = header .. lines { after = "\n" .. header },
    ["pandas' index"] = "," .. names("%d") .. "\n" .. lines { before = "@," },
    ["pandas' index and tabs"] = "\t" .. names("%d", "\t") .. "\n"
      .. lines { before = "@\t", by = "\t" },
    ["R's row names"] = names('"V%d"', " ") .. "\n" .. lines { before = '"@" ', by = " " },
    ["Unicode minus signs"] = "\u{feff}" .. plain:gsub("-", "\u{2212}"),
    ["a Latin-1 title"] = "R\xe9sidus\n" .. plain,
    ["UTF-16"] = wide("\u{feff}" .. plain, "<I2"),
    ["big-endian UTF-16 with no mark"] = wide(plain, ">I2"),
    ["UTF-32"] = wide("\u{feff}" .. plain, "<I4"),
  } do
    it("may have " .. name, function()
      local warnings, blocks = support.warnings(function() return dtt.blocks(file(contents)) end)
      assert.same({ "", expected }, { warnings, known.plain(blocks) })
    end)
  end

  for name, contents in pairs {
    first = "Mode," .. header .. lines { before = "1@," },
    last = names("%d") .. ",mode\n" .. lines { after = ",1@\n" },
    ["in NumPy's comment"] = "# mode," .. header .. lines { before = "1@.0," },
    ["among other columns"] = "Unnamed: 0,qp,intra mode,picture," .. header
      .. lines { before = "@,22,1@,5," },
    ["without a name"] = lines { before = "1@," },
  } do
    it("may have a mode " .. name, function()
      local warnings, set = support.warnings(function() return dtt.residuals(file(contents)) end)
      assert.same(expected, known.plain(set:blocks()))
      assert.same({ ["4x4"] = { [10] = 1, [11] = 1, [12] = 1 } }, (set:counts()))
      assert.equal(name == "without a name", warnings:find("column 1 as the mode") ~= nil)
    end)
  end

  it("needs the option header where the first line counts", function()
    local path = file(names("%d") .. "\n" .. plain)
    refuses("line 1 is ambiguous", dtt.blocks, path)
    assert.same(expected, known.plain(dtt.blocks(path, { header = true })))
    assert.same({ 0, 1, 2, 3 }, dtt.blocks(path, { header = false })[1][1])
    assert.equal(4, #dtt.blocks(file(header .. names("%d") .. "\n" .. plain)))
  end)

  it("names a bad value, even on the first line", function()
    for cell, fault in pairs {
      ["0.5"] = "a fraction", ["1.0000000000000000001"] = "a fraction", ["1e-999"] = "a fraction",
      nan = "not a number", ["#N/A"] = "not a number", ["12x"] = "not a number",
      [""] = "not a number", ["32768"] = "out of range",
      ["1e99999999999999999999"] = "out of range", ["1.000"] = "which is ambiguous",
    } do
      refuses(('line 1, column 1 is "%s", %s'):format(cell, fault), dtt.blocks,
        file(cell .. plain:match(",.*")))
    end
    refuses('line 2, column 1 is "256"', dtt.blocks,
      file("mode," .. header .. lines { before = "256," }))
    refuses("block 1, row 1, column 1 is 256", dtt.residuals, file("256" .. plain:match(",.*")))
  end)

  it("is refused where its layout is wrong", function()
    for words, contents in pairs {
      ["line 4 has 2 values, but line 1 has 16"] = plain .. "1,2\n",
      ["line 1 has 3 samples"] = "1 2 3\n",
      ["line 1 names 17 columns, but line 2 has 16"] = "mode," .. header .. plain,
      ['column 3 is "r2", after "r10"'] = header:gsub("r1,", "r10,") .. plain,
      ["both name the mode"] = "mode,mode," .. header .. lines { before = "1,1," },
      ["blocks of 8x4 or 4x8"] = ("0 "):rep(32),
      ["no line of numbers"] = "",
      ["zero byte"] = "\x1f\x8b\8\0 packed by gzip",
      ["limit of 65536 characters"] = ("0 "):rep(40000),
      ["line 1 has 2000 values"] = ("0 "):rep(2000),
    } do
      refuses(words, dtt.blocks, file(contents))
    end
  end)

  it("keeps its size and extreme values through saving", function()
    local matrices = known.matrices(2, 16, 4)
    matrices[1][1][1], matrices[2][4][16] = -32768, 32767
    for _, name in ipairs { "/a.csv", "/a.TXT", "/a.npy", "/a.npz" } do
      dtt.blocks(matrices):save(folder .. name)
      assert.same(matrices, known.plain(dtt.blocks(folder .. name)))
    end
    refuses("names blocks of 16x4", dtt.blocks, folder .. "/a.csv", { size = 8 })
    local blocks = dtt.blocks(matrices)
    refuses("must end in .npy", blocks.save, blocks, folder .. "/a.mat")
  end)
end)

describe("the reference blocks", function()
  local reference = support.shared("formats/blocks")
  if not reference then return pending("the reference blocks: needs ../shared") end

  it("are the same in all twelve forms", function()
    local first, seen = known.plain(dtt.blocks(reference .. "/int16.npy")), 0
    assert.same({ 10, -2, 7, 4, 1, 2, -2, 1 }, first[1][1])
    support.warnings(function()
      for name in support.run("ls " .. support.quote(reference)):gmatch("[^\n]+") do
        assert.same(first, known.plain(dtt.blocks(reference .. "/" .. name)))
        assert.same(first, known.plain(dtt.residuals(reference .. "/" .. name):blocks()))
        seen = seen + 1
      end
    end)
    assert.equal(12, seen)
  end)
end)
