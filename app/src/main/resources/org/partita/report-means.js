// The plots of marginals and observables. Names come from the page's text, and never from the data.
const namesIn = sectionId => document.querySelector(`#${sectionId} .names`).textContent.split('\n');

// Rows are [beta, estimate, standard error, proven low, proven high].
data.observables.forEach((all, i) => {
  const rows = all.filter(([beta]) => Number.isFinite(beta)).sort((a, b) => a[0] - b[0]);
  const estimated = rows.filter(([, y]) => Number.isFinite(y));
  if (estimated.length === 0) {
    return;
  }
  const spread = estimated.map(([x, y, e]) => Number.isFinite(e) ? [x, y - 2 * e, y + 2 * e] : [x, y, y]);
  const [low, high] = [Math.min(...spread.map(row => row[1])), Math.max(...spread.map(row => row[2]))];
  // Wide proven ends would flatten the curve, so they may only double the height of its plot.
  const room = Math.max((high - low) / 2, 0.05);
  const ends = rows.filter(row => row[3] <= row[4]);
  const cut = {min: ends.some(row => row[3] < low - room) ? low - room : null, max: ends.some(row => row[4] > high + room) ? high + room : null};
  const shown = ends.map(([x, , , from, to]) => [x, Math.max(from, low - room), Math.min(to, high + room)]);
  plot('observables', namesIn('observables')[i], 'beta', [
    band(spread), {...bars(shown), z: 1}, line('estimate', estimated.map(([x, y]) => [x, y]), {showSymbol: rows.length <= 60, symbol: 'circle', symbolSize: 5})],
    {...cut, axisLabel: {formatter: short, showMinLabel: cut.min === null, showMaxLabel: cut.max === null}});
});

if (data.certainty.length > 0) {
  const bins = data.certainty.map((count, i) => [(i + 0.5) / data.certainty.length, count]);
  plot('certainty', 'The number of variables', 'probability of the likeliest value', [{type: 'bar', name: 'variables', data: bins, color: blue}], {scale: false});
}

// From light to dark, so that the order survives printing and colour blindness.
const ramp = [[255, 250, 215], [160, 218, 180], [65, 175, 195], [34, 94, 168], [10, 30, 90]];
function shade(share) {
  const step = Math.min(ramp.length - 2, Math.floor(share * (ramp.length - 1)));
  const part = share * (ramp.length - 1) - step;
  return `rgb(${ramp[step].map((from, i) => Math.round(from + part * (ramp[step + 1][i] - from)))})`;
}

const extent = values => values.reduce(([low, high], v) => Number.isFinite(v) ? [Math.min(low, v), Math.max(high, v)] : [low, high], [Infinity, -Infinity]);

// Errors are shaded from 0, and probabilities over their own range.
function colourRange({values, leastSpan}) {
  const [low, high] = extent(values);
  if (low > high || leastSpan === 0) {
    return [0, high > 0 ? high : 1];
  }
  const span = Math.max(high - low, leastSpan);
  const from = Math.max(0, Math.min((low + high - span) / 2, 1 - span));
  return [from, from + span];
}

function drawMap(figure, {x, y, size, round}, layer, names) {
  const add = (tag, className) => Object.assign(figure.appendChild(document.createElement(tag)), {className});
  const [[left, right], [top, bottom]] = [extent(x), extent(y)];
  const [width, height] = [right - left + size, bottom - top + size];
  // Whole pixels for each spacing, so that squares meet without seams.
  const fit = 1000 / Math.max(width, height);
  const pixels = fit >= 1 ? Math.floor(fit) : fit;
  const canvas = Object.assign(add('canvas', ''), {width: Math.ceil(width * pixels), height: Math.ceil(height * pixels)});
  canvas.style.width = `min(100%, ${30 * width / height}rem)`;
  const pen = canvas.getContext('2d');
  const [low, high] = colourRange(layer);
  layer.values.forEach((value, i) => {
    pen.fillStyle = Number.isFinite(value) ? shade(Math.max(0, Math.min(1, (value - low) / (high - low)))) : '#b4b9c0';
    const [across, down, side] = [(x[i] - left) * pixels, (y[i] - top) * pixels, Math.max(1, size * pixels)];
    if (round) {
      pen.beginPath();
      pen.arc(across + side / 2, down + side / 2, side / 2, 0, 2 * Math.PI);
      pen.fill();
    } else {
      pen.fillRect(across, down, side, side);
    }
  });

  const key = add('div', 'key');
  const colours = document.createElement('span');
  colours.style.background = `linear-gradient(to right, ${ramp.map(rgb => `rgb(${rgb})`)})`;
  key.append(String(Number(low.toPrecision(3))), colours, String(Number(high.toPrecision(3))));

  const reading = add('div', 'reading');
  canvas.onmouseleave = () => reading.textContent = '';
  canvas.onmousemove = event => {
    const scale = width / canvas.clientWidth;
    const distance = i => Math.hypot(x[i] - left + size / 2 - event.offsetX * scale, y[i] - top + size / 2 - event.offsetY * scale);
    const nearest = x.reduce((best, _, i) => distance(i) < distance(best) ? i : best, 0);
    const value = layer.values[nearest];
    reading.textContent = `${names[nearest] || 'this block'}: ${Number.isFinite(value) ? short(value) : 'no estimate'}`;
  };
}

if (data.map) {
  const names = namesIn('maps');
  document.querySelectorAll('#maps figure').forEach((figure, i) => drawMap(figure, data.map, data.map.layers[i], names));
}
