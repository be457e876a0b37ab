if vim.g.loaded_cose212 then
  return
end
vim.g.loaded_cose212 = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("cose212 needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

local buffers = require("cose212.buffers")
local group = vim.api.nvim_create_augroup("cose212", {})

for _, filetype in ipairs(buffers.ids) do
  local faded = { link = "DiagnosticUnnecessary", default = true }
  vim.api.nvim_set_hl(0, "@lsp.mod.unused." .. filetype, faded)
end

vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  desc = "Show inline results, and leave `gq` alone in Markdown and Scala",
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name ~= "cose212" then
      return
    end
    vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    local options = vim.bo[event.buf]
    local is_host = not vim.tbl_contains(buffers.ids, options.filetype)
    local formatters =
      vim.lsp.get_clients({ bufnr = event.buf, method = "textDocument/rangeFormatting" })
    if is_host and #formatters == 1 and options.formatexpr == "v:lua.vim.lsp.formatexpr()" then
      options.formatexpr = ""
    end
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = buffers.filetypes,
  callback = function(event)
    require("cose212.server").watch(event.buf, group)
  end,
})

vim.api.nvim_create_user_command("Cose212", function(command)
  require("cose212.commands").execute(command)
end, {
  desc = "Run, evaluate, derive, type or desugar the program at the cursor",
  nargs = 1,
  range = true,
  complete = function(typed)
    return require("cose212.commands").complete(typed)
  end,
})

vim.lsp.enable("cose212")
