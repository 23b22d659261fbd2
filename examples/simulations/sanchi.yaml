# Five teams clean up the ten slicks of the tanker Sanchi, with the data of Du, Fan and Liu (2022), Tables 4 and 5.
# paper-fit is an unphysical fit to the paper's results. For physics that can be defended, take boomed.
model: oil-spill
data:
  physics: paper-fit
  slicks: {file: sanchi-slicks.csv}
  teams:
    name: [A, B, C, D, E]
    alpha: [0.01437, -0.00791, -0.01591, 0.02372, -0.01026]
    beta: [0.05602, 0.84975, 1.54975, 0.03583, 1.27589]
policy: optimize   # or nearest, nearest-free
horizon: 1
seed: 1
