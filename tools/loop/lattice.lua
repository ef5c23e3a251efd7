local inside = 0
for x = 0, 350 do
  local xx = x * x
  for y = 0, 350 do
    local flat = xx + y * y
    for z = 0, 350 do
      if flat + z * z <= 122500 then inside = inside + 1 end
    end
  end
end
print(inside)
