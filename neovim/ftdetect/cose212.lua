local languages = require("cose212.language_table")

local extensions = {}
for _, language in ipairs(languages.all) do
  for _, extension in ipairs(language.extensions) do
    extensions[extension] = language.id
  end
end

-- Neovim takes the whole of a name like `.face` for an extension.
local function unless_picture(id)
  return function(path)
    return vim.fs.basename(path) ~= languages.picture and id or nil
  end
end

--- For a file that nothing else claims: an extension in capitals, or a header like `/* RFAE */`.
local function last_resort(path, buffer)
  local first_line = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1]
  return extensions[vim.fn.fnamemodify(path, ":e"):lower()]
    or require("cose212.buffers").header_language(first_line or "")
end

vim.filetype.add({
  extension = vim.tbl_map(unless_picture, extensions),
  -- Patterns are keys of one shared table, and `.*` is the one that other plugins take.
  pattern = { ["..*"] = { last_resort, { priority = -math.huge } } },
})
