--- Runs one scenario of test_neovim.py. It is a coroutine, so that Neovim handles keys and events
--- between its steps as it does for a person. The globals below are the scenario's vocabulary.

local PATIENCE_MS = 60000

messages = {}
vim.notify = function(message)
  table.insert(messages, message)
end

local scenario

--- By keys, which wait their turn: a timer can fire while 'indentexpr' waits for the server, and
--- Neovim hangs if it is told to quit there.
local function quit(command)
  vim.api.nvim_input("<C-\\><C-n><Cmd>" .. command .. "<CR>")
end

local function resume()
  local ok, failure = coroutine.resume(scenario)
  if not ok then
    io.stderr:write(debug.traceback(scenario, failure), "\nMessages: ", vim.inspect(messages), "\n")
    quit("cquit")
  elseif coroutine.status(scenario) == "dead" then
    io.stdout:write("finished\n")
    quit("qall!")
  end
end

function pause()
  vim.defer_fn(resume, 20)
  coroutine.yield()
end

local function wait_until(look, is_right)
  local deadline = vim.uv.now() + PATIENCE_MS
  while not is_right(look()) do
    assert(vim.uv.now() < deadline, "still seeing " .. vim.inspect(look()))
    pause()
  end
end

--- Wait until what `look` gives contains the text.
function see(look, text)
  wait_until(look, function(seen)
    return seen:find(text, 1, true)
  end)
end

function see_exactly(look, text)
  wait_until(look, function(seen)
    return seen == text
  end)
end

function press(keys)
  vim.api.nvim_input(keys)
  pause()
end

function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

function shown()
  return table.concat(messages, "\n")
end

--- The errors, each as its code and the text under its squiggle.
function errors()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  return vim
    .iter(found)
    :map(function(it)
      local under = vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})
      return it.code .. ": " .. table.concat(under, "\n")
    end)
    :join("\n")
end

--- The inline results that are drawn, each after the number of its line.
function inline_results()
  vim.cmd("redraw!")
  local hints = vim.api.nvim_get_namespaces()["nvim.lsp.inlayhint"]
  return vim
    .iter(hints and vim.api.nvim_buf_get_extmarks(0, hints, 0, -1, { details = true }) or {})
    :map(function(mark)
      local chunks = vim.tbl_map(function(chunk)
        return chunk[1]
      end, mark[4].virt_text)
      return ("%d %s"):format(mark[2] + 1, vim.trim(table.concat(chunks)))
    end)
    :join("\n")
end

--- The text of the window that `K` has opened.
function hover()
  local window = vim.b.lsp_floating_preview
  return window and vim.api.nvim_win_is_valid(window) and text(vim.fn.winbufnr(window)) or ""
end

function split(name)
  return function()
    local buffer = vim.fn.bufnr("cose212://" .. name)
    return vim.fn.bufwinid(buffer) ~= -1 and text(buffer) or ""
  end
end

--- Take the first code action at the cursor whose title contains the text.
function code_action(title)
  vim.ui.select = function(items, _, choose)
    choose(vim.iter(items):find(function(item)
      return item.action.title:lower():find(title, 1, true)
    end))
  end
  press("gra")
end

function server_count()
  return #vim.lsp.get_clients({ name = "cose212", _uninitialized = true })
end

scenario = coroutine.create(assert(loadfile("scenario.lua")))
vim.defer_fn(resume, 0)
