-- String building: lines from several pieces, and a long text from those. Appending to a string
-- copies it in Lua, so the pieces go into a table.
local function report(count)
    local lines = {}
    for i = 1, count do
        local kind = i % 3 == 0 and "warning" or "note"
        lines[i] = "file.c:" .. i .. ": " .. kind .. ": something is wrong here\n"
    end
    return table.concat(lines)
end

local function stripes(count)
    local pieces = {}
    for i = 1, count do pieces[i] = i % 2 == 0 and "-" or "=" end
    return table.concat(pieces)
end

local total = 0
for _ = 1, tonumber(arg[1]) do total = total + #report(10000) + #stripes(50000) end
print(total)
