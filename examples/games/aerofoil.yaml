# A line is drawn along an aerofoil. Each node keeps as close to the one before it as the surface allows, so the line
# climbs the nose and then runs level. It restates the game of Erfani and Erfani (2015), and simulates no flow.
data:
  n: 50
agents:
  node:
    for: i in 1..n
    let:
      z: i / n
      surface: 24 * (0.2969 * sqrt(z) - 0.126 * z - 0.3516 * z^2 + 0.2843 * z^3 - 0.1015 * z^4)
    variables: {height: {min: surface, max: 3}}
    minimize: (height[i] - if(i == 1, 1, height[i - 1]))^2
seed: 1
