-- Well-known formats that are not read, and the commands that convert them.
local other_formats = {}

local STILL = "convert it: ffmpeg -i %s OUT.png"
local MAGICK = "convert it with ImageMagick: convert %s OUT.png"
local VIDEO = "convert it: ffmpeg -i %s -strict -1 OUT.y4m, or pipe in -f yuv4mpegpipe and "
  .. 'read "-"'
local MATLAB = "in MATLAB or Octave, load %s and save the picture with imwrite(picture, 'OUT.png')"
local MATLAB_BLOCKS = "save it with -v7, and convert its variable NAME, of height x width x count: "
  .. [[python3 -c "import sys, numpy, scipy.io; numpy.save('OUT.npy', ]]
  .. [[scipy.io.loadmat(sys.argv[1])['NAME'].transpose(2, 0, 1))" %s]]
local HDF5 = [[convert its array NAME: python3 -c "import sys, numpy, h5py; ]]
  .. [[numpy.save('OUT.npy', h5py.File(sys.argv[1])['NAME'])" %s]]

-- Each is a name, what to do, and the patterns of the first bytes. The first match counts. Those
-- that are `general` hold many things besides pictures. Those with `blocks` may hold residuals,
-- for which it is what to do, or true for the same.
local formats = {
  { "WebP", STILL, "^RIFF....WEBP" },
  { "AVIF", "convert it: avifdec %s OUT.png", "^....ftypavi[fs]", "^....ftypm[is]f1.*avi[fs]" },
  { "HEIF", "convert it: heif-convert %s OUT.png", "^....ftyphe[iv][cx]", "^....ftypm[is]f1" },
  { "JPEG XL", "convert it: djxl %s OUT.png", "^\0\0\0\12JXL ", "^\xff\x0a" },
  { "JPEG 2000", STILL, "^\0\0\0\12jP  ", "^\xff\x4f\xff\x51" },
  { "GIF", STILL, "^GIF8[79]a" },
  { "OpenEXR", STILL, "^v/1\1" },
  { "DPX", STILL, "^SDPX", "^XPDS" },
  { "QOI", STILL, "^qoif" },
  { "Photoshop's PSD", STILL, "^8BPS" },
  { "Netpbm's PBM, PAM or PFM", STILL, "^P[14Ff]%s+[%d#]", "^P7%s" },
  { "Radiance HDR", MAGICK, "^#%?RADIANCE", "^#%?RGBE" },
  { "DICOM", MAGICK, "^" .. ("."):rep(128) .. "DICM" },
  { "FITS", STILL, "^SIMPLE  =" },
  { "MP4 or QuickTime video", VIDEO, "^....ftyp", "^....moov", "^....mdat" },
  { "Matroska or WebM video", VIDEO, "^\x1a\x45\xdf\xa3" },
  { "AVI video", VIDEO, "^RIFF....AVI " },
  { "Flash video", VIDEO, "^FLV\1" },
  { "Ogg video", VIDEO, "^OggS" },
  { "Windows Media video", VIDEO, "^0&\xb2u\x8ef" },
  { "NUT video", VIDEO, "^nut/multimedia" },
  { "AV1 video", VIDEO, "^\x12\0\x0a" },
  { "IVF video", VIDEO, "^DKIF" },
  { "MXF video", VIDEO, "^\x06\x0e\x2b\x34" },
  { "MPEG video", VIDEO, "^\0\0\1[\xb3\xba]", "^G" .. (("."):rep(187) .. "G"):rep(2) },
  { "a MATLAB MAT-file", MATLAB, "^MATLAB %d%.%d MAT%-file", blocks = MATLAB_BLOCKS },
  { "a Git LFS pointer", "fetch its content: git lfs pull --include %s",
    "^version https://git%-lfs", blocks = true },
  { "HDF5", "save the picture in %s as PNG", "^\x89HDF\r\n", general = true, blocks = HDF5 },
  { "a coded video stream", "`dtt.decode` reads VVC; for others, " .. VIDEO, "^\0\0\0?\1.",
    general = true },
  { "a NumPy array", "`dtt.residuals` reads blocks from %s; save a picture as PNG", "^\x93NUMPY",
    general = true },
  { "PDF", "extract its pictures: pdfimages -png %s OUT", "^%%PDF%-", general = true },
  { "a ZIP archive", "unpack it: unzip %s", "^PK\3\4", general = true },
  { "compressed with gzip", "unpack it: gzip -dk %s", "^\x1f\x8b\8", general = true,
    blocks = true },
  { "compressed with bzip2", "unpack it: bzip2 -dk %s", "^BZh%d1AY", general = true,
    blocks = true },
  { "compressed with xz", "unpack it: xz -dk %s", "^\xfd7zXZ", general = true, blocks = true },
  { "compressed with Zstandard", "unpack it: zstd -d %s", "^%(\xb5/\xfd", general = true,
    blocks = true },
}

---@param path string
---@return string word for a shell, which no program takes for an option
local function quoted(path)
  if path == "-" then return "IN" end
  path = path:gsub("^%-", "./-")
  return path:find("^[%w_./+-]+$") and path or "'" .. path:gsub("'", [['\'']]) .. "'"
end

---@param start string
---@return table? format
local function find(start)
  for _, format in ipairs(formats) do
    for i = 3, #format do
      if start:find(format[i]) then return format end
    end
  end
end

---@param path string
---@param start string the file's first 512 bytes
---@param only_pictures? boolean pass over the general formats
---@return string? advice such as "is WebP, which is not read; convert it: ..."
function other_formats.advice(path, start, only_pictures)
  local format = find(start)
  if not format or format.general and only_pictures then return nil end
  return ("is %s, which is not read as a picture; " .. format[2]):format(format[1], quoted(path))
end

---@param path string
---@param start string the file's first 512 bytes
---@return string? advice for a file that was given as residuals
function other_formats.advice_on_blocks(path, start)
  local format = find(start)
  if not (format and format.blocks) then return nil end
  local action = format.blocks == true and format[2] or format.blocks
  return ("is %s, which is not read; " .. action):format(format[1], quoted(path))
end

return other_formats
