-- Closures: making them, calling them, and changing what they have captured.
local function counter(step)
    local total = 0
    return function()
        total = total + step
        return total
    end
end

local function compose(outer, inner)
    return function(n) return outer(inner(n)) end
end

local function use_closures(count)
    local total = 0
    for i = 1, count do
        local next = counter(i)
        local chain = compose(function(n) return n + next() end, function(n) return n * 2 end)
        for k = 1, 8 do total = total + chain(k) end
    end
    return total
end

local total = 0
for _ = 1, tonumber(arg[1]) do total = total + use_closures(4000) end
print(total)
