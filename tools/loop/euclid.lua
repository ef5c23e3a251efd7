local function gcd(a, b)
  if b == 0 then return a end
  return gcd(b, a % b)
end
local total = 0
for a = 1, 1500 do
  for b = 1, 1500 do total = total + gcd(a, b) end
end
print(total)
