const { exports: entryPoints } = require('wellposed/package.json');
const { hashCases } = require('./cases.js');

const library = { wellposed: require('wellposed') };
for (const path of Object.keys(entryPoints)) library[path.slice(2)] = require(`wellposed${path.slice(1)}`);
hashCases(library).then(console.log);
