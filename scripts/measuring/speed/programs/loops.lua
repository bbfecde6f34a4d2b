-- Integer loops: a checksum, Collatz chains and a sieve.
local function checksum(count)
    local sum = 0
    for i = 1, count do sum = (sum * 31 + i) % 1000003 end
    return sum
end

local function collatz_steps(count)
    local steps = 0
    for start = 1, count do
        local n = start
        while n ~= 1 do
            if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
            steps = steps + 1
        end
    end
    return steps
end

local function primes_below(limit)
    local is_prime = {}
    for i = 1, limit do is_prime[i] = true end
    local count = 0
    for i = 2, limit - 1 do
        if is_prime[i] then
            count = count + 1
            for multiple = i * i, limit - 1, i do is_prime[multiple] = false end
        end
    end
    return count
end

local total = 0
for _ = 1, tonumber(arg[1]) do
    total = total + checksum(100000) + collatz_steps(1500) + primes_below(50000)
end
print(total)
