--- The server's answers in splits. A derivation and a desugared form follow their source's edits.
local server = require("cose212.server")

local M = {}

local PAUSE_MS = 200
local RESULT_HEIGHT = 10
local TITLES = {
  derive = "derivation",
  typing = "typing",
  desugar = "desugared",
  run = "result",
  evaluateSelection = "result",
}
local COMMANDS = { derive = "derive", typing = "derive", desugar = "desugar" }
local OPTIONS =
  { derive = { format = "text" }, typing = { format = "text", typing = true }, desugar = {} }
local NO_PROGRAM = { error = "There is no program here." }

local marks = vim.api.nvim_create_namespace("cose212.split")

--- For each kind: its buffer, and a function that asks the server again.
local views = {}

local buffer_of_title = {}

local function open_window(title)
  local buffer = buffer_of_title[title]
  if buffer and vim.fn.bufwinid(buffer) ~= -1 then
    return buffer
  elseif buffer and vim.api.nvim_buf_is_valid(buffer) then -- in another tab page
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = vim.api.nvim_create_buf(false, true)
  buffer_of_title[title] = buffer
  vim.api.nvim_buf_set_name(buffer, "cose212://" .. title)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close" })
  -- Below, since a tree needs the width.
  local window = vim.api.nvim_open_win(buffer, false, { split = "below" })
  vim.wo[window][0].wrap = title == "result"
  vim.wo[window][0].number = false
  vim.wo[window][0].relativenumber = false
  return buffer
end

local function fill(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\r?\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

--- Put a banner over the buffer's windows and colour their text. With neither, undo that.
local function decorate(buffer, banner, highlight)
  -- A window bar is a format, in which `%{…}` would run code.
  local bar = banner and "%#WarningMsg#" .. banner:gsub("%%", "%%%%"):gsub("%c", " ") .. "%<" or ""
  local colours = highlight and ("Normal:%s,NormalNC:%s"):format(highlight, highlight) or ""
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = bar
    vim.wo[window][0].winhighlight = colours
  end
end

--- While the program is broken, the last good text stays.
local function update(view, answer)
  if view.has_text and not answer.text then
    return decorate(view.buffer, "Out of date. " .. answer.error, "Comment")
  end
  view.has_text = answer.text ~= nil
  fill(view.buffer, answer.text or answer.error)
  decorate(view.buffer)
end

local function show_result(answer)
  local buffer, has_failed = open_window("result"), answer.failed or answer.error
  fill(buffer, (has_failed and "Error: " or "") .. (answer.text or answer.error))
  decorate(buffer, nil, has_failed and "DiagnosticError" or nil)
  local window = vim.fn.bufwinid(buffer)
  local rows = vim.api.nvim_win_text_height(window, {}).all
  vim.api.nvim_win_set_height(window, math.min(rows, RESULT_HEIGHT))
end

--- Pin a place to its text. Gives a function that says where it is now.
local function pin(place, view)
  local source, is_cursor = place.buffer, vim.deep_equal(place.from, place.to)
  local mark = vim.api.nvim_buf_set_extmark(source, marks, place.from[1], place.from[2], {
    end_row = place.to[1],
    end_col = place.to[2],
    right_gravity = false,
    end_right_gravity = not is_cursor,
    strict = false,
  })
  function view.unpin()
    if vim.api.nvim_buf_is_loaded(source) then
      vim.api.nvim_buf_del_extmark(source, marks, mark)
    end
  end
  return function()
    local row, column, more =
      unpack(vim.api.nvim_buf_get_extmark_by_id(source, marks, mark, { details = true }))
    -- Unloading a buffer takes its marks away.
    return row and { buffer = source, from = { row, column }, to = { more.end_row, more.end_col } }
      or place
  end
end

local function follow(name, place)
  local view = { buffer = open_window(TITLES[name]) }
  if views[name] then
    views[name].unpin()
  end
  views[name] = view
  local place_now = pin(place, view)
  local round = 0 -- counts the reasons to ask again, so that an earlier answer is dropped

  local function is_open()
    return views[name] == view and vim.api.nvim_buf_is_valid(view.buffer)
  end

  function view.refresh(pause)
    round = round + 1
    local asked = round
    vim.defer_fn(function()
      if asked == round and is_open() and vim.api.nvim_buf_is_loaded(place.buffer) then
        server.ask(COMMANDS[name], place_now(), OPTIONS[name], function(answer)
          if asked == round and is_open() then
            update(view, answer or NO_PROGRAM)
          end
        end)
      end
    end, pause)
  end

  -- The server attaches again when the file is read again.
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI", "TextChangedP", "LspAttach" }, {
    group = vim.api.nvim_create_augroup("cose212." .. name, {}),
    buffer = place.buffer,
    callback = function()
      view.refresh(PAUSE_MS)
    end,
  })
  view.refresh(0)
end

---@param name "derive"|"typing"|"desugar"|"run"|"evaluateSelection"
---@param place cose212.Place
function M.open(name, place)
  if TITLES[name] ~= "result" then
    return follow(name, place)
  end
  server.ask(name, place, { quiet = true }, function(answer)
    show_result(answer or NO_PROGRAM)
  end)
end

--- For a change that is no edit, such as one of scoping.
function M.refresh()
  for _, view in pairs(views) do
    view.refresh(0)
  end
end

return M
