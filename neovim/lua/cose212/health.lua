local M = {}

local TIMEOUT_MS = 30000

--- Start the configured command, and see whether it answers as a language server.
local function check_start(command)
  local outcome
  local ok, rpc = pcall(vim.lsp.rpc.start, command, {
    on_exit = function(code)
      outcome = outcome or { failure = ("It ended with status %d."):format(code) }
    end,
  })
  if not ok then
    return vim.health.error("The server could not be started.", { tostring(rpc) })
  end
  local parameters = { processId = vim.fn.getpid(), capabilities = vim.empty_dict() }
  rpc.request("initialize", parameters, function(failure, result)
    outcome = { failure = failure and failure.message, result = result }
  end)
  vim.wait(TIMEOUT_MS, function()
    return outcome ~= nil
  end)
  rpc.terminate()
  if outcome and outcome.result then
    local info = outcome.result.serverInfo or {}
    vim.health.ok(("The server answers: %s %s"):format(info.name or "", info.version or ""))
  else
    vim.health.error("The server does not answer. " .. (outcome and outcome.failure or ""), {
      "It needs Python 3.11 or later. What it printed is in " .. vim.lsp.get_log_path(),
    })
  end
end

function M.check()
  vim.health.start("cose212")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed.")
  end
  local server = require("cose212.server")
  local command, fault = vim.lsp.config.cose212.cmd, server.fault()
  if fault then
    return vim.health.error(fault, { server.HOW_TO_INSTALL })
  end
  if type(command) == "table" then
    vim.health.ok("Command: " .. table.concat(command, " "))
    check_start(command)
  end
  local client = server.client()
  local attached = client and vim.tbl_count(client.attached_buffers) or 0
  vim.health.info("Buffers attached: " .. attached)
end

return M
