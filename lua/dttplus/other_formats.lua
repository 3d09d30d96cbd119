-- Well-known formats that are not read as pictures, and the commands that convert them.
local other_formats = {}

local STILL = "convert it: ffmpeg -i %s OUT.png"
local MAGICK = "convert it with ImageMagick: convert %s OUT.png"
local VIDEO = "convert it: ffmpeg -i %s -strict -1 OUT.y4m, or pipe in -f yuv4mpegpipe and read \"-\""
local MATLAB = "in MATLAB or Octave, load %s and save the picture with imwrite(picture, 'OUT.png')"

-- Each is a name, what to do, and the patterns of the first bytes. The first match counts. Those
-- that are `general` hold many things besides pictures.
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
  { "MP4 or QuickTime video", VIDEO, "^....ftyp", "^....moov", "^....mdat" },
  { "Matroska or WebM video", VIDEO, "^\x1a\x45\xdf\xa3" },
  { "AVI video", VIDEO, "^RIFF....AVI " },
  { "IVF video", VIDEO, "^DKIF" },
  { "MXF video", VIDEO, "^\x06\x0e\x2b\x34" },
  { "MPEG video", VIDEO, "^\0\0\1[\xb3\xba]", "^G" .. (("."):rep(187) .. "G"):rep(2) },
  { "a MATLAB MAT-file", MATLAB, "^MATLAB %d%.%d MAT%-file" },
  { "a Git LFS pointer", "fetch its content: git lfs pull --include %s", "^version https://git%-lfs" },
  { "a coded video stream", "`dtt.decode` reads VVC; for others, " .. VIDEO, "^\0\0\0?\1.",
    general = true },
  { "a NumPy array", "`dtt.residuals` reads blocks from %s; save a picture as PNG", "^\x93NUMPY",
    general = true },
  { "PDF", "extract its pictures: pdfimages -png %s OUT", "^%%PDF%-", general = true },
  { "a ZIP archive", "unpack it: unzip %s", "^PK\3\4", general = true },
  { "compressed with gzip", "unpack it: gzip -dk %s", "^\x1f\x8b\8", general = true },
  { "compressed with bzip2", "unpack it: bzip2 -dk %s", "^BZh%d1AY", general = true },
  { "compressed with xz", "unpack it: xz -dk %s", "^\xfd7zXZ", general = true },
  { "compressed with Zstandard", "unpack it: zstd -d %s", "^%(\xb5/\xfd", general = true },
}

---@param path string
---@return string word for a shell, which no program takes for an option
local function quoted(path)
  if path == "-" then return "IN" end
  path = path:gsub("^%-", "./-")
  return path:find("^[%w_./+-]+$") and path or "'" .. path:gsub("'", [['\'']]) .. "'"
end

---@param path string
---@param start string the file's first 512 bytes
---@param only_pictures? boolean pass over the general formats
---@return string? advice such as "is WebP, which is not read; convert it: ..."
function other_formats.advice(path, start, only_pictures)
  for _, format in ipairs(formats) do
    for i = 3, #format do
      if start:find(format[i]) and not (format.general and only_pictures) then
        return ("is %s, which is not read as a picture; " .. format[2]):format(format[1],
          quoted(path))
      end
    end
  end
end

return other_formats
