--- What a command is about: a selection, or with an empty range the program around it.
local M = {}

---@class cose212.Place
---@field buffer integer
---@field from integer[] row and byte column, both from 0
---@field to integer[] the same, just past the end

local function line_at(buffer, row)
  return vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
end

local function whole_lines(buffer, first, last)
  return { buffer = buffer, from = { first - 1, 0 }, to = { last - 1, #line_at(buffer, last - 1) } }
end

local function selection(buffer, anchor, cursor, mode)
  local region = vim.fn.getregionpos(anchor, cursor, { type = mode })
  local first, last = region[1][1], region[#region][2]
  return {
    buffer = buffer,
    from = { first[2] - 1, math.max(first[3] - 1, 0) },
    to = { last[2] - 1, last[3] },
  }
end

function M.at_cursor()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local cursor = { row - 1, column }
  return { buffer = vim.api.nvim_get_current_buf(), from = cursor, to = cursor }
end

--- A command's range is in lines. Where those are the lines last selected, take the characters.
function M.of_command(command)
  local buffer, mode = vim.api.nvim_get_current_buf(), vim.fn.mode()
  if mode:find("^[vV\22]") then -- a <Cmd> mapping
    return selection(buffer, vim.fn.getpos("v"), vim.fn.getpos("."), mode)
  elseif command.range == 0 then
    return M.at_cursor()
  end
  local first, last = vim.fn.getpos("'<"), vim.fn.getpos("'>")
  if vim.fn.visualmode() == "v" and first[2] == command.line1 and last[2] == command.line2 then
    return selection(buffer, first, last, "v")
  end
  return whole_lines(buffer, command.line1, command.line2)
end

function M.to_argument(place, client)
  local function position(point)
    local line = line_at(place.buffer, point[1])
    local character = vim.str_utfindex(line, client.offset_encoding, point[2], false)
    return { line = point[1], character = character }
  end
  return {
    uri = vim.uri_from_bufnr(place.buffer),
    range = { start = position(place.from), ["end"] = position(place.to) },
  }
end

function M.from_argument(buffer, argument, client)
  local function point(position)
    local line = line_at(buffer, position.line)
    local column = vim.str_byteindex(line, client.offset_encoding, position.character, false)
    return { position.line, column }
  end
  if type(argument.range) ~= "table" then
    return { buffer = buffer, from = { 0, 0 }, to = { 0, 0 } }
  end
  return { buffer = buffer, from = point(argument.range.start), to = point(argument.range["end"]) }
end

return M
