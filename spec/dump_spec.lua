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
      ["zero byte"] = "\1\2\3\0 binary",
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

describe("blocks in another well-known format", function()
  it("are refused with its name and the command that converts it", function()
    for start, words in pairs {
      ["MATLAB 5.0 MAT-file, Platform\0"] = "scipy.io.loadmat", ["\x89HDF\r\n\x1a\n"] = "h5py",
      ["\x1f\x8b\8\0"] = "gzip -dk " .. folder .. "/dump",
    } do
      refuses(words, dtt.blocks, file(start))
      refuses(words, dtt.residuals, file(start))
    end
  end)
end)

-- Returns the warnings, and the blocks as matrices.
local function read(contents, options)
  local warnings, blocks = support.warnings(function()
    return dtt.blocks(file(contents), options)
  end)
  return warnings, known.plain(blocks)
end

describe("a dump of matrices", function()
  -- In `before`, @ is the matrix's number.
  local function printed(matrices, form)
    local out = {}
    for i, matrix in ipairs(matrices) do
      local rows = {}
      for y, row in ipairs(matrix) do rows[y] = table.concat(row, form.by or " ") end
      out[i] = (form.before or ""):gsub("@", i) .. table.concat(rows, form.row or "\n")
        .. (form.after or "\n")
    end
    return table.concat(out)
  end

  for name, form in pairs {
    ["empty lines"] = { after = "\n\n" },
    ["a spreadsheet's empty rows"] = { by = ";", row = "\r\n", after = "\r\n;;;\r\n" },
    ["comments"] = { before = "# block @ of 3\n", by = "," },
    ["rules"] = { before = "=====\n", after = "\n-----\n" },
    ["titles"] = { before = "Block @ of 3\n", by = "\t" },
    ["MATLAB's titles"] = { before = "val(:,:,@) =\n\n", after = "\n\n" },
    ["NumPy's brackets"] = { before = " [[", row = "]\n  [", after = "]]\n\n" },
  } do
    it("may have " .. name .. " between them", function()
      for _, size in ipairs { { 4, 4 }, { 8, 8 }, { 16, 16 }, { 32, 32 }, { 8, 16 }, { 4, 8 } } do
        local matrices = known.matrices(3, size[1], size[2])
        assert.same({ "", matrices }, { read(printed(matrices, form)) })
      end
    end)
  end

  it("needs a size, or gets a warning, where its lines could be whole blocks", function()
    local squares, oblong = known.matrices(2, 16, 16), known.matrices(3, 16, 4)
    local stacked, spaced = printed(squares, {}), printed(oblong, { after = "\n\n" })
    assert.matches("32 lines of 16 values could be rows of matrices", (read(stacked)))
    assert.same({ "", squares }, { read(stacked, { size = 16 }) })
    assert.same({ "", known.matrices(32, 4, 4) }, { read(stacked, { size = 4 }) })
    local warnings, blocks = read(spaced)
    assert.matches("4 lines as a matrix of 16x4", warnings)
    assert.same(oblong, blocks)
    assert.same({ "", known.matrices(12, 4, 4) }, { read(spaced, { size = 4 }) })
    assert.matches("could be rows of matrices", (read(spaced .. ("1 "):rep(16))))
  end)

  it("is refused where it is cut, or stacked without a size", function()
    local matrices = known.matrices(2, 8, 8)
    local cut = printed(matrices, { after = "\n\n" }) .. ("1 "):rep(8)
    refuses("the same height", read, cut)
    refuses("have 8 lines each", read, cut, { size = 8 })
    refuses('or the option "size"', read, printed(matrices, {}))
    assert.same({ "", matrices }, { read(printed(matrices, {}), { size = 8 }) })
    refuses('line 4 is "Killed"', read, lines {} .. "Killed\n")
    assert.matches("any modes in them", (read(printed(matrices, { before = "Mode @\n" }))))
  end)
end)

describe("a dump's header", function()
  local oblong = known.matrices(2, 16, 4)

  -- Two blocks of 16x4 after some other columns. name(x, y) names a sample, from 0.
  local function dump(others, first, second, name)
    local out = { { others }, { first }, { second or first } }
    for i = 0, 63 do
      local x, y = i % 16, i // 16
      table.insert(out[1], name and name(x, y) or "r" .. i)
      for b = 1, 2 do table.insert(out[b + 1], oblong[b][y + 1][x + 1]) end
    end
    for i, cells in ipairs(out) do out[i] = table.concat(cells, ",") end
    return table.concat(out, "\n")
  end

  it("may name columns that give the size", function()
    for others, values in pairs {
      ["width,height,mode"] = "16,4,18", ["H,W"] = "4.0,16.0", ["rows,cols"] = "4,16",
      ["Block Width"] = "16", height = "4", size = "16x4", ["log2_w,log2_h"] = "4,2",
      ["pic_width,pic_height,cuW,cuH,tuW,tuH"] = "1920,1080,32,32,16,4",
    } do
      assert.same({ "", oblong }, { read(dump(others, values)) }, others)
    end
    assert.same({ "", known.matrices(2, 8, 8) }, { read(dump("tu_size", "8")) })
    assert.same({ "", oblong }, { read(dump("size", "64"), { size = "16x4" }) })
    assert.same({ "", expected },
      { read("a,b,c,d,e,f,g,h,s,t,u,v,w,x,y,z\n" .. lines {}) })
  end)

  it("must agree with every line, and with the option", function()
    refuses('line 3, column 1 is "8", but was "16"', read, dump("w,h", "16,4", "8,8"))
    refuses("columns give blocks of 16x4", read, dump("w,h", "16,4"), { size = 8 })
    assert.matches('passing over column "w"', (read(dump("w,h", "4,4"), { size = 8 })))
  end)

  it("may number rows and columns, which must be in row order", function()
    local function with(name) return dump("mode", "1", "1", name) end
    for _, format in ipairs { "row%dcol%d", "R%d_C%d", "y%dx%d", "p_%d_%d", "res[%d][%d]" } do
      assert.same({ "", oblong }, { read(with(function(x, y) return format:format(y, x) end)) })
      for _, wrong in ipairs {
        function(x, y) return format:format(3 - y, 15 - x) end,
        function(x, y) return format:format(3 - y, x) end,
        function(x, y) return format:format(y, 15 - x) end,
      } do
        refuses("must be in row order", read, with(wrong))
      end
    end
    refuses("row order", read, with(function(x, y) return ("row%dcol%d"):format(x, y) end))
    assert.same({ "", oblong }, { read(with(function(x, y) return ("x%dy%d"):format(x, y) end)) })
    local warnings, blocks = read(with(function(x, y) return ("p_%d_%d"):format(x, y) end))
    assert.matches("for column and row", warnings)
    assert.same(oblong, blocks)
  end)
end)

describe("a dump without negative samples", function()
  local function of(change) return lines { cell = function(v) return tostring(change(v)) end } end

  it("gets a warning if they look wrapped, offset or clipped", function()
    local clipped = of(function(v) return math.max(v, 0) end)
    for _, contents in ipairs { of(function(v) return v % 256 end),
      of(function(v) return v + 128 end), clipped:rep(101) } do
      assert.matches("no sample is negative", (read(contents)))
    end
    for _, contents in ipairs { clipped, of(function() return 0 end):rep(101) } do
      assert.equal("", (read(contents)))
    end
  end)
end)

describe("the dumps that are easily misread", function()
  local cases = support.shared("formats/misread")
  if not cases then return pending("the misread dumps: needs ../shared") end
  local function open(name) return read(support.read(cases .. "/" .. name)) end

  it("are read rightly, or the cause is told", function()
    assert.same({ open("clean-16x16.npy") }, { open("matrices.txt") })
    assert.same({ open("clean-16x4.npy") }, { open("size-columns.csv") })
    assert.equal("", open("clean-16x16.npy") .. open("clean-16x4.npy") .. open("clean-8x8.npy"))
    assert.matches("last axis", (open("count-last.npy")))
    assert.matches("unsigned", (open("wrapped-uint8.npy")))
    refuses("row order", open, "reversed.csv")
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
