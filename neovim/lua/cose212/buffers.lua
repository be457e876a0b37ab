--- Which buffers are ours. Asked before any server starts, so that other files cost nothing.
local M = {}

local languages = require("cose212.language_table").all

M.ids = {}
local id_of_label, id_of_header = {}, {}
for _, language in ipairs(languages) do
  table.insert(M.ids, language.id)
  for _, label in ipairs(language.extensions) do
    id_of_label[label] = language.id
  end
  for _, name in ipairs(language.headers) do
    id_of_header[name] = language.id
  end
end
M.filetypes = vim.list_extend({ "markdown", "scala" }, M.ids)

--- The language that a line such as `/* RFAE */` or `// FAE (dynamic scoping)` names.
function M.header_language(line)
  local bare = line:gsub("%([%a%s-]+%)", "")
  local name = bare:match("^[%s>]*[/(]%*(.-)%*[/)]") or bare:match("^[%s>]*//(.*)") or ""
  return id_of_header[vim.trim(name):lower():gsub("%s*%+%s*", " + ")]
end

--- The label of a fence, bare or as its first class: `rfae` or `{.rfae}`. Nil for another line.
local function fence_label(line)
  -- Any indentation will do, such as that of a MkDocs admonition.
  local info = line:lower():match("^[%s>*+%-%d.)]*[`~][`~][`~]+%s*(.*)")
  if info and vim.startswith(info, "{") then
    return info:match("[{%s,]%.([%w_-]+)") or ""
  end
  return info and info:match("^[%w_-]*")
end

--- A quick look that errs toward yes. The server reads the Markdown properly.
local function has_our_fence(lines)
  local may_be_header = false
  for _, line in ipairs(lines) do
    local label = fence_label(line)
    if id_of_label[label] or (may_be_header and M.header_language(line)) then
      return true
    end
    if line:find("[^%s>]") then
      may_be_header = label ~= nil and vim.tbl_contains({ "", "text", "pl" }, label)
    end
  end
  return false
end

--- Whether a Scala file lies in an sbt project with the course's definition of a language.
local function is_in_assignment(path)
  local project = path:match("^(.*)/src/main/scala/") or path:match("^(.*)/src/test/scala/")
  return project ~= nil
    and vim.iter(languages):any(function(language)
      local definition = ("%s/src/main/scala/kuplrg/%s.scala"):format(project, language.name)
      return language.has_assignment and vim.uv.fs_stat(definition) ~= nil
    end)
end

function M.is_ours(buffer)
  local filetype = vim.bo[buffer].filetype
  if vim.bo[buffer].buftype ~= "" then
    return false
  elseif filetype == "markdown" then
    return has_our_fence(vim.api.nvim_buf_get_lines(buffer, 0, -1, false))
  elseif filetype == "scala" then
    return is_in_assignment(vim.fs.normalize(vim.api.nvim_buf_get_name(buffer)))
  end
  return vim.tbl_contains(M.ids, filetype)
end

--- What the file type plugins of our languages share.
function M.set_options()
  vim.bo.commentstring = "// %s"
  vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.bo.indentexpr = "v:lua.require'cose212.indent'.of_line(v:lnum)"
  vim.bo.indentkeys = require("cose212.indent").KEYS
  vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth<"
    .. " indentexpr< indentkeys<"
end

return M
