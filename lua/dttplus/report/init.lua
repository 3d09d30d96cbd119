-- Results as one HTML page that needs no other file, no network and no script.
local STYLE = require "dttplus.report.style"
local VERSION = require "dttplus.version"
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local figure = require "dttplus.plot.figure"
local grid = require "dttplus.report.grid"
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"
local result = require "dttplus.evaluate.result"
local sections = require "dttplus.report.sections"
local types = require "dttplus.interface.types"

---@class dttplus.Page
---@field body string[]
---@field links string[] to the sections with titles
---@field counts table<string, integer> of tables and of figures
---@field files table<string, fun(): string> by the end of their names

local report = {}

local LEAST_FOR_CONTENTS = 5
local EXTENSIONS = { Table = ".csv", Figure = ".svg" }

---Numbers a table or a figure, and notes its file.
---@param page dttplus.Page
---@param kind "Table"|"Figure"
---@param name? string
---@param caption? string
---@param write fun(): string
---@return string caption as markup
local function enrol(page, kind, name, caption, write)
  local number = (page.counts[kind] or 0) + 1
  local file = (name or kind:lower() .. "-" .. number) .. EXTENSIONS[kind]
  if page.files[file] then api.fail('two sections have a file "%s"; rename one', file) end
  page.counts[kind], page.files[file] = number, write
  return markup.text("b", ("%s %d."):format(kind, number)) .. " " .. markup.escape(caption or "")
end

---Each panel is an image of its own, so that they wrap on a narrow screen and do not shrink.
---@param drawn dttplus.Figure
---@param caption string markup
---@param folded? boolean
---@return string
local function figure_html(drawn, caption, folded)
  local images = plain.map(drawn.panels, function(panel)
    local image = figure.svg({ panels = { panel } }, {})
    return panel.width and markup.element("div", { class = "wide" }, image) or image
  end)
  local panels = markup.element("div", { class = "panels in-" .. figure.columns(drawn) }, images)
  return markup.element(folded and "details" or "figure", { class = "plot" },
    folded and { markup.element("summary", {}, caption), panels }
      or { panels, markup.element("figcaption", {}, caption) })
end

---@param page dttplus.Page
---@param section dttplus.Section
local function add_section(page, section)
  local body, paragraphs = page.body, section.text or {}
  if section.title then
    local id = "section-" .. #page.links + 1
    table.insert(page.links,
      markup.element("li", {}, markup.text("a", section.title, { href = "#" .. id })))
    page.contents_at = #page.links == 2 and #body + 1 or page.contents_at
    body[#body + 1] = markup.text("h2", section.title, { id = id })
  end
  for _, paragraph in ipairs(type(paragraphs) == "table" and paragraphs or { paragraphs }) do
    body[#body + 1] = markup.text("p", paragraph)
  end
  if section.table then
    body[#body + 1] = grid.html(section.table, enrol(page, "Table", section.name,
      section.table.caption, function() return grid.csv(section.table) end), section.folded)
  end
  if section.figure then
    body[#body + 1] = figure_html(section.figure, enrol(page, "Figure", section.name,
      section.figure.caption, function() return figure.svg(section.figure, {}) end), section.folded)
  end
end

---The contents come after the first section, so that the page opens with that.
---@param page dttplus.Page
---@param title string
---@return string
local function html(page, title)
  if #page.links >= LEAST_FOR_CONTENTS then
    table.insert(page.body, page.contents_at,
      markup.element("nav", { aria_label = "Contents" }, markup.element("ol", {}, page.links)))
  end
  return "<!DOCTYPE html>\n" .. markup.element("html", { lang = "en" }, {
    markup.element("head", {}, {
      markup.element("meta", { charset = "utf-8" }),
      markup.element("meta", { name = "viewport", content = "width=device-width" }),
      markup.text("title", title),
      markup.element("style", {}, "\n" .. STYLE),
    }),
    markup.element("body", {}, {
      markup.text("h1", title),
      markup.element("main", {}, page.body),
      markup.text("footer", ("Made by dttplus %s."):format(VERSION)),
    }),
  }) .. "\n"
end

---@param list dttplus.Section[]
---@param title string
---@return string html
---@return table<string, fun(): string> files of its tables and figures
function report.page(list, title)
  local page = { body = {}, links = {}, counts = {}, files = {} }
  for _, section in ipairs(list) do add_section(page, section) end
  return html(page, title), page.files
end

api.define({
  name = "dtt.report",
  topic = "Plots and reports",
  summary = "Writes results as one HTML page, which needs no network and runs no script.",
  details = "A section is `{title, text, table, figure, name, folded}`, all optional. `text` is "
    .. "a paragraph or a list of them, and `figure` is what `dtt.plot` takes. A table is "
    .. "`{caption, columns, rows, reference}`, and a cell is a number, a string or `{value, "
    .. "interval, reference, signed}`.",
  arguments = {
    { "results", sections.type, "What to show." },
    { "path", types.path, "Where to save it, atomically." },
  },
  options = {
    { "title", types.string, "The page's heading.", default = "dttplus report" },
    { "files", types.boolean, "Also save each table as CSV and each figure as SVG beside the "
      .. "page: report-table-1.csv, or report-NAME.csv for a section with a name.",
      default = false },
  },
  example = result.EXAMPLE .. [[
local path = os.tmpname()
local notes = { title = "Notes", text = "One scene.", table = { columns = { "a" }, rows = {} } }
dtt.report({ notes, result }, path)
os.remove(path)]],
}, function(list, path, options)
  local page, files = report.page(list, options.title)
  core.write_file(path, page)
  local stem = path:match("^(.*[^/])%.[^./]*$") or path
  for _, file in ipairs(options.files and plain.sorted_keys(files) or {}) do
    core.write_file(stem .. "-" .. file, files[file]())
  end
end)

return report
