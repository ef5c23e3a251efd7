local function choose(n, k)
  if k == 0 or k == n then return 1 end
  return choose(n - 1, k) + choose(n - 1, k - 1)
end
print(choose(26, 13))
