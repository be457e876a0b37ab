--- Which buffers are ours. Asked before any server starts, so that other files cost nothing.
local M = {}

local NAMES = { "AE", "FAE", "LFAE", "RFAE", "MiniFSharp" }

M.ids = vim.tbl_map(string.lower, NAMES)
M.filetypes = vim.list_extend({ "markdown", "scala" }, M.ids)

local function as_id(word)
  return word and vim.tbl_contains(M.ids, word:lower()) and word:lower() or nil
end

--- The language that a line such as `/* RFAE */` or `// FAE (dynamic scoping)` names.
function M.header_language(line)
  local bare = line:gsub("%(%s*%a+%s+%a+%s*%)", "")
  return as_id(bare:match("^[%s>]*[/(]%*%s*(%a+)%s*%*[/)]") or bare:match("^[%s>]*//%s*(%a+)%s*$"))
end

--- A quick look that errs toward yes. The server reads the Markdown properly.
local function has_our_fence(lines)
  local may_be_header = false
  for _, line in ipairs(lines) do
    local label = line:match("^[%s>*+%-%d.)]*[`~][`~][`~]+%s*([%w_-]*)")
    if as_id(label) or (may_be_header and M.header_language(line)) then
      return true
    end
    if line:find("[^%s>]") then
      may_be_header = label ~= nil and vim.tbl_contains({ "", "text", "pl" }, label:lower())
    end
  end
  return false
end

--- Whether a Scala file lies in an sbt project with the course's definition of a language.
local function is_in_assignment(path)
  local project = path:match("^(.*)/src/main/scala/") or path:match("^(.*)/src/test/scala/")
  return project ~= nil
    and vim.iter(NAMES):any(function(name)
      return vim.uv.fs_stat(("%s/src/main/scala/kuplrg/%s.scala"):format(project, name)) ~= nil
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
  return as_id(filetype) ~= nil
end

--- What the file type plugins of the five languages share.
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
