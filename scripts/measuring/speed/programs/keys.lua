-- String keys: counting words that are made on the way, then looking up and deleting kept ones.
local function count_words(count)
    local counts, words = {}, {}
    for i = 1, count do
        local word = "word" .. i * 7919 % 2003
        counts[word] = (counts[word] or 0) + 1
        words[i] = word
    end
    local total = 0
    for _ = 1, 4 do
        for i = 1, #words do total = total + counts[words[i]] end
    end
    for i = 1, #words do counts[words[i]] = nil end
    return total
end

local total = 0
for _ = 1, tonumber(arg[1]) do total = total + count_words(20000) end
print(total)
