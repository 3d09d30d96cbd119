local dtt = require "dttplus"
local known = require "spec.support.blocks"
local numpy = require "spec.support.numpy"
local support = require "spec.support"

local with_numpy, refuses = numpy.describe(describe, pending), known.refuses
local expected = known.matrices(3, 8, 4)
local BLOCKS = "a = (np.arange(96) * 37 % 101 - 50).reshape(3, 4, 8)\n"

with_numpy("NumPy's files", function()
  local folder = support.folder() .. "/"
  numpy.run(folder, BLOCKS .. [=[
import io, os, struct, zipfile
from numpy.lib import format
for name in ("same", "unsigned"): os.mkdir(name)
for order, o in zip("<>", "lb"):
    for kind in "i1 i2 i4 i8 f2 f4 f8 g".split():
        np.save(f"same/{o}{kind}", a.astype(order + kind))
        np.save(f"same/{o}{kind}f", np.asfortranarray(a.astype(order + kind)))
    for kind in "u1 u2 u4 u8".split():
        np.save(f"unsigned/{o}{kind}", (a + 200).astype(order + kind))
for v in (2, 3):
    with open(f"same/version{v}", "wb") as f: format.write_array(f, a, (v, 0))
np.save("same/channel", a[:, None])
np.savez("same/lone", a)
np.savez_compressed("same/named", blocks=a, modes=[1, 2, 2])
np.savez("same/flat", blocks_8x4=a.reshape(3, 32), modes_8x4=[1.0, 2.0, 2.0])
limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 1
np.savez_compressed("same/zip64", blocks=a)
zipfile.ZIP64_LIMIT = limit
np.savetxt("savetxt", a.reshape(3, 32))
np.save("long", np.asfortranarray((np.arange(64000) * 37 % 101 - 50).reshape(2000, 4, 8)))
last = np.resize(a, (8, 8, 16))
np.save("last", last); np.save("flat-last", last.reshape(64, 16)); np.save("last-5", last[..., :5])
np.save("cube", np.asfortranarray(last[..., :8])); np.save("first", last.reshape(16, 8, 8))
smooth = np.random.default_rng(1).integers(-3, 4, (8, 8, 8)).cumsum(1).cumsum(2)
np.save("smooth-first", smooth); np.save("smooth-last", smooth.transpose(1, 2, 0).copy())
np.save("oblong-last", smooth[:, :4].transpose(1, 2, 0).copy())
np.savez("clipped", blocks_8x4=a.clip(0).astype("u2"), modes_8x4=[1, 2, 2])
np.save("modes", [7, 7, 200])
for shape in ((3, 32), (96,), (2, 64), (16, 16), (8, 8), (3, 5, 8), (0, 8, 8)):
    np.save("x".join(map(str, shape)), np.resize(a, shape))
for name, value in dict(half=0.5, nan=np.nan, inf=np.inf, large=40000, loud=256).items():
    b = np.asfortranarray(a, float); b[1, 2, 4] = value; np.save(name, b)
np.save("wraps", np.full((1, 4, 4), 2**64 - 1, "u8"))
np.save("objects", a.astype(object)); np.save("complex", a + 0j)
np.save("records", np.zeros(3, "i2,i2"))
with open("twice.npy", "wb") as f: np.save(f, a); np.save(f, a)
def header(shape):
    f = io.BytesIO()
    format.write_array_header_1_0(f, dict(descr="<i2", fortran_order=False, shape=shape))
    return f.getvalue()
open("lying.npy", "wb").write(header((10**7, 8, 8)))
open("overflow.npy", "wb").write(header((2**32, 2**32, 4)))
with open("huge.npy", "wb") as f:
    f.write(header((2**24 + 1, 8, 8))); f.truncate(f.tell() + 2**31 + 128)
np.savez_compressed("bomb", blocks_8x8=np.zeros((600000, 8, 8), "i2"))
lying = bytearray(open("same/named.npz", "rb").read())
struct.pack_into("<I", lying, lying.index(b"PK\1\2") + 24, 2**31)
open("lying.npz", "wb").write(lying)
good = dict(blocks_8x4=a, modes_8x4=[1, 2, 2])
for name, change in dict(
    newer=dict(format_version=3), short=dict(modes_8x4=[1]), label=dict(modes_8x4=[1, 256, 2]),
    counts=dict(counts_8x4=[0, 1, 1]), deep=dict(depth=12), side=dict(blocks_64x64=a),
    two=dict(blocks_4x8=a.reshape(3, 8, 4), modes_4x8=[0, 0, 0], notes=np.array([{}])),
).items(): np.savez(name, **{**good, **change})
np.savez("modeless", blocks_8x4=a); np.savez("unnamed", a, a); np.savez("turned", blocks_4x8=a)
np.savez("crowd", *range(1025))
]=])

  local function each_file(name)
    return support.run("ls -d " .. support.quote(folder .. name) .. "/*"):gmatch("[^\n]+")
  end

  it("are read in every type, order, version and container", function()
    local seen = 0
    for path in each_file("same") do
      assert.same(expected, known.plain(dtt.blocks(path)), path)
      assert.same(expected, known.plain(dtt.residuals(path):blocks()), path)
      seen = seen + 1
    end
    for path in each_file("unsigned") do
      local warnings, blocks = support.warnings(function() return dtt.blocks(path) end)
      assert.equal(expected[3][2][5] + 200, blocks[3][2][5], path)
      assert.matches("the type is unsigned", warnings)
      seen = seen + 1
    end
    assert.equal(47, seen)
    assert.same(known.matrices(2000, 8, 4)[2000], dtt.blocks(folder .. "long.npy")[2000])
  end)

  it("take a size where they are flat", function()
    for _, name in ipairs { "3x32.npy", "96.npy", "savetxt" } do
      refuses("ambiguous", dtt.blocks, folder .. name)
      assert.same(expected, known.plain(dtt.blocks(folder .. name, { size = "8x4" })))
    end
    local warnings, blocks = support.warnings(function()
      return dtt.blocks(folder .. "2x64.npy")
    end)
    assert.matches("16x4, 8x8 or 4x16; reading them as 8x8", warnings)
    assert.equal("2 blocks of 8x8, depth 8", tostring(blocks))
    refuses("(16, 16) is ambiguous", dtt.blocks, folder .. "16x16.npy")
    assert.equal(16, #dtt.blocks(folder .. "16x16.npy", { size = 4 }))
    assert.equal(1, #dtt.blocks(folder .. "16x16.npy", { size = 16 }))
    assert.equal(1, #dtt.blocks(folder .. "8x8.npy"))
    assert.equal(0, #dtt.blocks(folder .. "0x8x8.npy"))
  end)

  it("get a warning where the count may come last, or signs are lost", function()
    local function warnings(name, options)
      return (support.warnings(function() dtt.residuals(folder .. name, options) end))
    end
    for _, name in ipairs { "last", "flat-last", "cube", "smooth-last", "oblong-last" } do
      assert.matches("if the last axis counts the blocks", warnings(name .. ".npy"))
    end
    assert.equal("", warnings("smooth-first.npy") .. warnings("smooth-last.npy", { size = 8 }))
    refuses("if the last axis counts the blocks", dtt.blocks, folder .. "last-5.npy")
    refuses("if the last axis counts the blocks", dtt.blocks, folder .. "last.npy", { size = 8 })
    assert.equal("", warnings("last.npy", { size = "16x8" }) .. warnings("first.npy"))
    assert.matches('"blocks_8x4": the type is unsigned', warnings("clipped.npz"))
  end)

  it("give modes, and one size of several", function()
    assert.same({ 1, 2 }, dtt.residuals(folder .. "same/named.npz"):counts()["8x4"])
    assert.same({ [7] = 2, [200] = 1 },
      dtt.residuals { folder .. "same/li2.npy", folder .. "modes.npy" }:counts()["8x4"])
    assert.same({ "4x8", "8x4" }, dtt.residuals(folder .. "two.npz").sizes)
    assert.same({ "8x4" }, dtt.residuals(folder .. "two.npz", { size = "8x4" }).sizes)
    refuses('blocks of 4x8 and 8x4; give the option "size"', dtt.blocks, folder .. "two.npz")
    assert.equal(10, dtt.residuals(folder .. "loud.npy", { depth = 10 }).depth)
  end)

  for name, words in pairs {
    ["half.npy"] = "block 2, row 3, column 5 is 0.5, a fraction",
    ["nan.npy"] = "block 2, row 3, column 5 is NaN",
    ["inf.npy"] = "block 2, row 3, column 5 is inf",
    ["large.npy"] = "block 2, row 3, column 5 is 40000, out of range",
    ["loud.npy"] = "block 2, row 3, column 5 is 256, out of range for 8-bit",
    ["wraps.npy"] = "out of range",
    ["3x5x8.npy"] = "the shape is (3, 5, 8)",
    ["objects.npy"] = "pickled", ["complex.npy"] = "c16", ["records.npy"] = "records",
    ["twice.npy"] = "one array and nothing else",
    ["lying.npy"] = "promises 1280000000 bytes", ["overflow.npy"] = "more than 2^48",
    ["huge.npy"] = "limit of 2^30 samples",
    ["bomb.npz"] = "past the limit of 256 to 1", ["lying.npz"] = "more than it can hold",
    ["crowd.npz"] = "the limit is 1024",
    ["newer.npz"] = "format version 3, newer than",
    ["short.npz"] = '"modes_8x4": it has 1 value; it must have 3',
    ["label.npz"] = '"modes_8x4": item 2 is 256',
    ["counts.npz"] = "mode 2 was chosen 1 time", ["deep.npz"] = "the depth must be 8 or 10",
    ["side.npz"] = "64x64", ["modeless.npz"] = '"modes_8x4" is missing',
    ["unnamed.npz"] = '"arr_0" and "arr_1"', ["turned.npz"] = "it must be (N, 8, 4)",
  } do
    it("are refused as " .. name .. " is", function()
      refuses(words, dtt.residuals, folder .. name)
      refuses(name, dtt.residuals, folder .. name)
    end)
  end

  it("are never misread when cut or damaged", function()
    for _, name in ipairs { "same/li2.npy", "same/named.npz", "same/lone.npz" } do
      local bytes, path = support.read(folder .. name), folder .. "damaged"
      for at = 1, #bytes, 3 do
        assert.is_false((pcall(dtt.blocks, support.write(path, bytes:sub(1, at - 1)))))
        if name:find("npz$") then
          support.write(path, bytes:sub(1, at - 1) .. string.char(bytes:byte(at) ~ 1)
            .. bytes:sub(at + 1))
          local opened, blocks = pcall(dtt.blocks, path)
          if opened then assert.same(expected, known.plain(blocks)) end
        end
      end
    end
  end)
end)

with_numpy("our files", function()
  it("open in NumPy", function()
    local folder = support.folder()
    for _, name in ipairs { "b.npy", "b.npz", "b.csv", "b.txt" } do
      dtt.blocks(expected):save(folder .. "/" .. name)
    end
    dtt.residuals({ expected, { 0, 66, 255 }, { 4, 4, 9 } }, { depth = 10 })
      :save(folder .. "/s.npz")
    dtt.residuals("spec/fixtures/set-version-1.npz"):save(folder .. "/shard.npz")
    assert.equal("int16 (3, 4, 8) [0, 66, 255] [4, 4, 9] 10 2 -7 [5, 0, 2] 67\n",
      numpy.run(folder, BLOCKS .. [[
s, shard = dict(np.load("s.npz")), dict(np.load("shard.npz"))
for b in (np.load("b.npy"), np.load("b.npz")["blocks_8x4"], s["blocks_8x4"]):
    assert np.array_equal(a, b)
for b in (np.loadtxt("b.csv", delimiter=","), np.loadtxt("b.txt")):
    assert np.array_equal(a.reshape(3, 32), b)
print(s["blocks_8x4"].dtype, s["blocks_8x4"].shape, s["modes_8x4"].tolist(),
      s["pictures_8x4"].tolist(), s["depth"], s["format_version"], shard["extract_seed"].view("i8"),
      shard["counts_8x4"][:3].tolist(), len(shard["counts_8x4"]))
]]))
  end)
end)
