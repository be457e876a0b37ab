local buffers = require("cose212.buffers")
local server = require("cose212.server")

--- The server's code lens and code actions ask for these, and a split is better than its fallback.
local function in_split(name)
  return function(command, context)
    local argument = command.arguments[1]
    local client = vim.lsp.get_client_by_id(context.client_id)
    local place = require("cose212.place").from_argument(context.bufnr, argument, client)
    require("cose212.split").open(name, place)
  end
end

--- Neovim's own handler leaves out hidden buffers, which would come back with old values.
local function refresh_inline_results(_, _, context)
  for buffer in pairs(vim.lsp.get_client_by_id(context.client_id).attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
  return vim.NIL
end

--- Neovim's own handler would make the user press Enter after each result.
local function show_message(_, message)
  local levels = vim.log.levels
  vim.notify(message.message, ({ levels.ERROR, levels.WARN })[message.type] or levels.INFO)
end

---@type vim.lsp.Config
return {
  cmd = { server.find_executable(), "lsp" },
  filetypes = buffers.filetypes,
  -- One server, which needs no root, serves every buffer that holds a program.
  root_dir = function(buffer, attach)
    if buffers.is_ours(buffer) then
      attach(nil)
    end
  end,
  commands = {
    ["cose212.server.evaluateSelection"] = in_split("evaluateSelection"),
    ["cose212.server.showDerivation"] = in_split("derive"),
    ["cose212.server.showDesugared"] = in_split("desugar"),
  },
  handlers = {
    ["window/showMessage"] = show_message,
    ["workspace/inlayHint/refresh"] = refresh_inline_results,
  },
}
