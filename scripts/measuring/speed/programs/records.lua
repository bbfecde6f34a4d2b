-- Records: building and walking a binary tree, and updating fields in place.
local function build(depth)
    if depth == 0 then return {value = 1, left = nil, right = nil} end
    return {value = depth, left = build(depth - 1), right = build(depth - 1)}
end

local function sum(node)
    if node.left == nil then return node.value end
    return node.value + sum(node.left) + sum(node.right)
end

local function bounce(count, steps)
    local balls = {}
    for i = 1, count do balls[i] = {place = i - 1, speed = 3, height = 0, bounces = 0} end
    for _ = 1, steps do
        for i = 1, #balls do
            local ball = balls[i]
            ball.place = ball.place + ball.speed
            ball.height = ball.place - ball.bounces
            if ball.place > 100 or ball.place < 0 then
                ball.speed = -ball.speed
                ball.bounces = ball.bounces + 1
            end
        end
    end
    local total = 0
    for i = 1, #balls do total = total + balls[i].height + balls[i].bounces end
    return total
end

local total = 0
for _ = 1, tonumber(arg[1]) do total = total + sum(build(13)) + bounce(100, 500) end
print(total)
