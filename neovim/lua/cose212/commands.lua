--- The subcommands of `:Cose212`.
local languages = require("cose212.language_table").all
local places = require("cose212.place")
local server = require("cose212.server")
local split = require("cose212.split")

local M = {}

local function warn(message)
  vim.notify("cose212: " .. message, vim.log.levels.WARN)
end

--- Such as `AE, FAE or LFAE`.
local function names_of(records, conjunction)
  local listed = vim.tbl_map(function(language)
    return language.name
  end, records)
  return (table.concat(listed, ", "):gsub(", ([^,]*)$", " " .. conjunction .. " %1"))
end

--- Each is given the place, and the status of the program there.
local subcommands = {}

function subcommands.run(place)
  local cursor = { buffer = place.buffer, from = place.from, to = place.from }
  split.open("run", cursor)
end

function subcommands.evaluate(place)
  if vim.deep_equal(place.from, place.to) then
    return warn("Select an expression first.")
  end
  split.open("evaluateSelection", place)
end

function subcommands.derive(place)
  split.open("derive", place)
end

function subcommands.typing(place)
  split.open("typing", place)
end

function subcommands.desugar(place)
  split.open("desugar", place)
end

local function names_with(offer)
  local offering = vim.tbl_filter(function(language)
    return language[offer]
  end, languages)
  return names_of(offering, "and")
end

local function switch(command, place, choice, announcement)
  server.ask(command, place, choice, function(answer)
    if answer and answer.error then
      return warn(answer.error)
    end
    vim.notify("cose212: " .. announcement)
    split.refresh()
  end)
end

function subcommands.scoping(place, status)
  if not status.offersDynamicScoping then
    local message = "Only %s offer dynamic scoping. In a Scala test, evalDS selects it."
    return warn(message:format(names_with("offers_dynamic_scoping")))
  end
  local scoping = status.scoping == "static" and "dynamic" or "static"
  switch("setScoping", place, { scoping = scoping }, scoping .. " scoping")
end

function subcommands.passing(place, status)
  if not status.offersCallByReference then
    local message = "Call by reference is for %s. In a Scala test, evalCBR selects it."
    return warn(message:format(names_with("offers_call_by_reference")))
  end
  local passing = status.passing == "value" and "reference" or "value"
  switch("setPassing", place, { passing = passing }, "call by " .. passing)
end

function M.complete(typed)
  local names = { "derive", "desugar", "evaluate", "inline", "passing", "run", "scoping", "typing" }
  return vim.tbl_filter(function(name)
    return vim.startswith(name, typed)
  end, names)
end

function M.execute(command)
  local name = vim.trim(command.args)
  if name == "inline" then
    local here = { bufnr = 0 }
    return vim.lsp.inlay_hint.enable(not vim.lsp.inlay_hint.is_enabled(here), here)
  elseif not subcommands[name] then
    return warn(("`%s` is not one of %s."):format(name, table.concat(M.complete(""), ", ")))
  end
  local place = places.of_command(command)
  server.ask("status", place, {}, function(status)
    if not status then
      warn(("Put the cursor in an %s program first."):format(names_of(languages, "or")))
    elseif status.error then
      warn(status.error)
    else
      subcommands[name](place, status)
    end
  end)
end

return M
