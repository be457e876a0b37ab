--- Finding the server, attaching it late, and running its commands.
local buffers = require("cose212.buffers")

local M = {}

M.HOW_TO_INSTALL = "Install it with `pipx install PATH/TO/cose212-lsp` and restart Neovim, "
  .. "or see `:help cose212-server`."

--- `cose212` on the PATH, or else in the virtual environment of the clone that holds this plugin.
function M.find_executable()
  local this_file = debug.getinfo(1, "S").source:sub(2)
  local clone = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file), ":h:h:h:h")
  local places = { "cose212", clone .. "/.venv/bin/cose212", clone .. "/.venv/Scripts/cose212.exe" }
  return vim.iter(places):find(function(place)
    return vim.fn.executable(place) == 1
  end) or "cose212"
end

--- Why the configured command cannot start, if it cannot.
function M.fault()
  local command = vim.lsp.config.cose212.cmd
  if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
    return ("The language server `%s` was not found."):format(command[1])
  end
end

function M.client(buffer)
  return vim.lsp.get_clients({ name = "cose212", bufnr = buffer })[1]
end

local function is_enabled()
  return vim.lsp.is_enabled == nil or vim.lsp.is_enabled("cose212") -- new in 0.11.2
end

--- Neovim would only write a line in its log.
local function warn_if_missing()
  local fault = M.fault()
  if fault then
    vim.notify_once(("cose212: %s %s"):format(fault, M.HOW_TO_INSTALL), vim.log.levels.WARN)
  end
  return fault ~= nil
end

--- Neovim decides once, when the file type is set. Markdown may get its first program later.
function M.watch(buffer, group)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  if not is_enabled() then
    return
  elseif buffers.is_ours(buffer) then
    warn_if_missing()
  elseif vim.bo[buffer].filetype == "markdown" then
    vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave" }, {
      group = group,
      buffer = buffer,
      desc = "Attach when the first program is written",
      callback = function()
        if not (is_enabled() and buffers.is_ours(buffer)) then
          return
        end
        vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
        if not warn_if_missing() then
          local config = vim.deepcopy(vim.lsp.config.cose212)
          config.root_dir = nil
          vim.lsp.start(config, { bufnr = buffer })
        end
      end,
    })
  end
end

--- Run `cose212.server.NAME` on a place. `on_answer` gets its result, or `{ error = … }`.
function M.ask(name, place, more, on_answer)
  local client = M.client(place.buffer)
  if not client then
    return on_answer({ error = M.fault() or "The server is not attached to this buffer." })
  end
  local argument = require("cose212.place").to_argument(place, client)
  client:request("workspace/executeCommand", {
    command = "cose212.server." .. name,
    arguments = { vim.tbl_extend("force", argument, more) },
  }, function(failure, result)
    on_answer(failure and { error = failure.message } or result)
  end, place.buffer)
end

return M
