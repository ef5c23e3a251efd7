local distance, shorter = {}, 0
for i = 1, 300 do
  distance[i] = {}
  for j = 1, 300 do distance[i][j] = i * j % 101 end
end
for i = 1, 300 do
  for j = 1, 300 do
    local direct = distance[i][j]
    for k = 1, 300 do
      if distance[i][k] + distance[k][j] < direct then shorter = shorter + 1 end
    end
  end
end
print(shorter)
