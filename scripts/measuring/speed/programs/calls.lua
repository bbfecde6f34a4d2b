-- Recursive calls.
local function fibonacci(n)
    if n < 2 then return n end
    return fibonacci(n - 1) + fibonacci(n - 2)
end

local function takeuchi(a, b, c)
    if b >= a then return c end
    return takeuchi(takeuchi(a - 1, b, c), takeuchi(b - 1, c, a), takeuchi(c - 1, a, b))
end

local total = 0
for _ = 1, tonumber(arg[1]) do total = total + fibonacci(22) + takeuchi(18, 12, 6) end
print(total)
