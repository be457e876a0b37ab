local extensions = {
  ae = "ae",
  fae = "fae",
  lfae = "lfae",
  rfae = "rfae",
  mfs = "minifsharp",
  minifsharp = "minifsharp",
}

--- For a file that nothing else claims: an extension in capitals, or a header like `/* RFAE */`.
local function last_resort(path, buffer)
  local first_line = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1]
  return extensions[vim.fn.fnamemodify(path, ":e"):lower()]
    or require("cose212.buffers").header_language(first_line or "")
end

vim.filetype.add({
  extension = extensions,
  -- Patterns are keys of one shared table, and `.*` is the one that other plugins take.
  pattern = { ["..*"] = { last_resort, { priority = -math.huge } } },
})
