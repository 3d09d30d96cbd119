local core = require "dttplus.core"

local function round_trip(value)
  return core.decode_json(core.encode_json(value))
end

describe("JSON", function()
  it("has sorted keys, short numbers, and a line for each flat list", function()
    assert.equal('{\n "B":{"x":true},\n "a":[\n  [1,2.0,0.1],\n  []\n ]\n}\n',
      core.encode_json { a = { { 1, 2.0, 0.1 }, {} }, B = { x = true } })
  end)

  it("keeps every bit of a double, and integers as integers", function()
    math.randomseed(1)
    local numbers = { -0.0, 5e-324, 1.7976931348623157e308, 1e15, math.maxinteger, math.mininteger }
    while #numbers < 2000 do
      local number = ("d"):unpack(("j"):pack(math.random(0)))
      if number - number == 0 then numbers[#numbers + 1] = number end
    end
    for i, back in ipairs(round_trip(numbers)) do
      assert.equal(("%q"):format(numbers[i]), ("%q"):format(back))
    end
  end)

  it("keeps any bytes, in text that is valid UTF-8", function()
    local value = { ["caf\xe9"] = { "é\0\"\n", "\xc0\x80\xed\xa0\x80\xf4\x90", "\u{ef80}", "" } }
    assert.same(value, round_trip(value))
    assert.is_number(utf8.len(core.encode_json(value)))
    assert.equal('"é"\n', core.encode_json("é"))
  end)

  it("takes a byte-order mark", function()
    assert.same({ a = 1 }, core.decode_json('\xef\xbb\xbf{"a": 1}\r\n'))
  end)

  it("is not misled by brackets, commas and quotes in strings", function()
    local value = { a = { ("["):rep(99), '\\",]', { 1, { a = { 2, 3 } } } }, b = { a = { 1 } },
      c = {}, ['"a'] = { 1, 2 }, d = "\\" }
    assert.same(value, round_trip(value))
    for key, count in pairs { a = 3, b = 0, c = 0, d = 0, e = 0 } do
      assert.equal(count, core.count_json_items(core.encode_json(value), key), key)
    end
  end)

  it("may be as dense as a model without white space", function()
    local entries = "[" .. ("[1,2,1],"):rep(991) .. "[1,2,1]]"
    local pairs_of_mode = "[" .. ("[1,2],"):rep(58) .. "[1,2]]"
    local text = "[" .. (entries .. ","):rep(100) .. pairs_of_mode:rep(16 * 256, ",") .. "]"
    assert.equal(100 + 16 * 256, #core.decode_json(text))
  end)

  it("says what is wrong with text", function()
    for text, cause in pairs {
      ['{"a": 1,\n "a": 2}'] = "line 2, column 4: duplicate", [""] = "line 1",
      ["[1] 2"] = "end of file expected", ["[1e999]"] = "overflow", ["[1, null]"] = "item 2",
      ["\xff\xfe[\0]\0"] = "UTF%-16", [("["):rep(65) .. ("]"):rep(65)] = "64 levels",
      [("["):rep(100000)] = "depth", ['{"a": {"b": null}}'] = 'field "b" is null',
    } do
      assert.error_matches(function() core.decode_json(text) end, cause)
    end
  end)

  it("refuses values that would not come back", function()
    local cycle = {}
    cycle.next = cycle
    for value, cause in pairs {
      [{ 0 / 0 }] = "NaN", [{ math.huge }] = "infinity", [{ print }] = "function",
      [{ 1, nil, 3 }] = "holes", [{ 1, a = 2 }] = "text keys", [{ [0] = 1 }] = "text keys",
      [cycle] = "64 levels",
    } do
      assert.error_matches(function() core.encode_json(value) end, cause)
    end
  end)
end)
