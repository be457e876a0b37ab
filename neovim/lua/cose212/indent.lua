--- Indentation, from the server's parser.
local M = {}

local PATIENCE_MS = 500

--- `*<Return>` puts the finished line right, and the others place a line as its start is typed.
M.KEYS = "*<Return>,o,O,!^F,0),0],0},0<Bar>,0=||,0=in,0=then,0=else,0=elif,0=with,0=and"

--- For 'indentexpr'. -1 leaves the line as it is.
function M.of_line(line)
  local client = require("cose212.server").client(0)
  -- Neovim asks in the middle of an edit, before it tells the server, so the text goes along.
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, line, true), "\n")
  local answer = client
    and client:request_sync("workspace/executeCommand", {
      command = "cose212.server.indent",
      arguments = { { uri = vim.uri_from_bufnr(0), text = text } },
    }, PATIENCE_MS, 0)
  local result = answer and answer.result
  return type(result) == "table" and result.width or -1
end

return M
