--- A derivation or a desugared form, in a split that follows the edits of its source.
local server = require("cose212.server")

local M = {}

local PAUSE_MS = 200
local TITLES = { derive = "derivation", desugar = "desugared" }
local OPTIONS = { derive = { format = "text" }, desugar = {} }

local marks = vim.api.nvim_create_namespace("cose212.split")

--- For each of the two kinds: its buffer, and a function that asks the server again.
local views = {}

local function open_window(name)
  local buffer = views[name] and views[name].buffer
  if buffer and vim.fn.bufwinid(buffer) ~= -1 then
    return buffer
  elseif buffer and vim.api.nvim_buf_is_valid(buffer) then -- in another tab page
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "cose212://" .. TITLES[name])
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close" })
  -- Below, since a tree needs the width.
  local window = vim.api.nvim_open_win(buffer, false, { split = "below" })
  vim.wo[window][0].wrap = false
  vim.wo[window][0].number = false
  vim.wo[window][0].relativenumber = false
  return buffer
end

local function fill(buffer, answer)
  local text = answer and (answer.text or answer.error) or "There is no program here."
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\r?\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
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

---@param name "derive"|"desugar"
---@param place cose212.Place
function M.open(name, place)
  local view = { buffer = open_window(name) }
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
        server.ask(name, place_now(), OPTIONS[name], function(answer)
          if asked == round and is_open() then
            fill(view.buffer, answer)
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

--- For a change that is no edit, such as one of scoping.
function M.refresh()
  for _, view in pairs(views) do
    view.refresh(0)
  end
end

return M
