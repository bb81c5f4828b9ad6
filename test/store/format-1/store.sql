-- A store of format 1, as the first release wrote it. Every later one must read it, so it never changes.
-- Its webhook is /webhooks/ship/f44da9c8b0c80f96d6d60183f8ea79ea3c369ced54f89c7c9a87461ea66ed7b2,
-- with the key tc_sk_yPCL0g17pGu8VNvOg8djmyqcNwyk5dyyYkL_N0JY18A. Both are made up, as is all else here.
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE runs (
     id TEXT PRIMARY KEY, workflow TEXT NOT NULL, parent TEXT, origin TEXT NOT NULL, started_at INTEGER NOT NULL,
     bundle TEXT NOT NULL, status TEXT NOT NULL, owner TEXT, ended_at INTEGER, outcome TEXT, input TEXT NOT NULL,
     journal TEXT
   ) STRICT;
INSERT INTO runs VALUES('01a297f7-c425-7000-9537-065d72bc72de','tidy',NULL,'run',1797845926950,'eYzm1s5yblP7ssCVTF3etR','failed',NULL,1797845927101,'{"result":null,"errors":[{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}]}','{}','[{"type":"step-started","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797845926950,"action":{"name":"when env","kind":"effect","effect":"environment"},"args":{"env":"HOME"}}]');
INSERT INTO runs VALUES('01a297f7-c72a-7000-b97a-54049adea631','ship',NULL,'run',1797845927723,'TmV51RTnZpUS6scc7kJ_z7','running','5362-6d7976cdad8e',NULL,NULL,'{"payload":{"$":"dict","v":[["token",{"$":"secret text","v":["",["default","depot","TOKEN"],""]}],["big",{"$":"int","v":"12345678901234567890"}],["by",{"$":"dict","v":[["2","b"],["1","a"]]}],["$",{"$":"float","v":"1"}]]}}','[{"type":"deadline","until":1797846527723},{"type":"reading","address":"id","turn":0,"value":"558a5e9e-b2fa-485e-8499-c04e72e703d2"},{"type":"step-decided","address":"id","step":{"kind":"call","ref":"id","span":["ship.yaml",141,143]},"time":1797845927728,"outcome":{"status":"succeeded","result":"558a5e9e-b2fa-485e-8499-c04e72e703d2"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":4.567},{"type":"wait","address":"fresh:delay","turn":0,"until":1797845927739}]');
INSERT INTO runs VALUES('01a297f7-c752-7000-afc2-de8a0d550cc4','weigh','01a297f7-c72a-7000-b97a-54049adea631','run',1797845927763,'uH-UhdTEuPZ7GpcgatZdjT','succeeded',NULL,1797845927769,'{"result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"],"errors":[]}','{"payload":{"grams":{"$":"float","v":"2"}},"facts":{"trigger":"manual"},"caller":{"kind":"waited","runId":"01a297f7-c72a-7000-b97a-54049adea631","address":"weigh","depth":1}}','[{"type":"step-decided","address":"when","step":{"kind":"call","ref":"when","span":["weigh.yaml",19,23]},"time":1797845927765,"outcome":{"status":"succeeded","result":"2026-03-02T14:05:09+01:00"},"action":{"name":"core.transform.reshape","kind":"pure","takesUnknowns":true},"calls":[],"reasons":[],"milliseconds":1.526}]');
INSERT INTO runs VALUES('01a297f7-da17-7000-88d7-e99d26e9cfbc','pay',NULL,'run',1797845932568,'JBHLqL92TaLfpACTj0v8Un','running','5489-4953f5f533e0',NULL,NULL,'{}','[{"type":"reading","address":"first:key","turn":0,"value":"[[\"pay\",\"first\"],\"rent-march\"]"}]');
INSERT INTO runs VALUES('01a297f7-e2a8-7000-8b92-c78860f4cfd9','news',NULL,'serve',1797845934760,'DRrMXNdnYR2VCrekzXIBtk','succeeded',NULL,1797845934762,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"n":1},"facts":{"trigger":"event"}}','[{"type":"reading","address":"note:guard","turn":0,"value":true},{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/news.yaml",74,78]},"time":1797845934762,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":0.951}]');
INSERT INTO runs VALUES('01a297f7-e314-7000-9038-103cd271c2f7','till',NULL,'serve',1797845934869,'AucKhjXLQ9DvZsfdDGNy2A','succeeded',NULL,1797845934870,'{"result":{"note":{"result":true}},"errors":[]}','{"payload":{"chain":"lab","chain_id":31337,"address":"0x5FbDB2315678afecb367f032d93F642f64180aa3","event":"Paid","args":{"payer":"0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266","amount":5,"memo":"a"},"block_number":3,"block_hash":"0xb07ccd4f2dea19510fb0badf87e49ab9eb497c89b15593020de08e65adbc4702","tx_hash":"0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54","log_index":0},"facts":{"trigger":"event"}}','[{"type":"reading","address":"note:guard","turn":0,"value":true},{"type":"step-decided","address":"note","step":{"kind":"call","ref":"note","span":["flows/till.yaml",389,395]},"time":1797845934870,"outcome":{"status":"succeeded","result":{"result":true}},"action":{"name":"condition","kind":"pure","takesUnknowns":true},"calls":[],"reasons":["its guard is true: true"],"milliseconds":0.737}]');
CREATE TABLE journal (position INTEGER PRIMARY KEY, run TEXT NOT NULL, text TEXT NOT NULL) STRICT;
INSERT INTO journal VALUES(1,'01a297f7-c425-7000-9537-065d72bc72de','[{"type":"result","address":"when@3","turn":0,"value":true},{"type":"branch-decided","address":"when@3","step":{"kind":"branch","ref":"when@3","span":["tidy.kdl",48,52]},"time":1797845926966,"args":{"env":"HOME"},"taken":true,"negated":false,"hasElse":false},{"type":"step-started","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797845926966,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"echo final"}}]');
INSERT INTO journal VALUES(2,'01a297f7-c425-7000-9537-065d72bc72de','[{"type":"result","address":"when@3/said","turn":0,"value":"final"},{"type":"step-decided","address":"when@3/said","step":{"kind":"call","ref":"said","span":["tidy.kdl",64,69]},"time":1797845926998,"outcome":{"status":"succeeded","result":{"$":"answer"}},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"echo final"}],"reasons":[],"milliseconds":32.1},{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845926998,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}]');
INSERT INTO journal VALUES(3,'01a297f7-c425-7000-9537-065d72bc72de','[{"type":"failure","address":"shell@4","turn":0,"failure":{"message":"the command exited with status 1"}},{"type":"step-retrying","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845927041,"error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":1},"pause":1},{"type":"wait","address":"shell@4:retry1","turn":0,"until":1797845927043}]');
INSERT INTO journal VALUES(4,'01a297f7-c425-7000-9537-065d72bc72de','[{"type":"step-started","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845927046,"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"args":{"command":"test -e ready"}}]');
INSERT INTO journal VALUES(5,'01a297f7-c425-7000-9537-065d72bc72de','[{"type":"failure","address":"shell@4","turn":1,"failure":{"message":"the command exited with status 1"}},{"type":"step-decided","address":"shell@4","step":{"kind":"call","ref":"shell@4","span":["tidy.kdl",100,105]},"time":1797845927100,"outcome":{"status":"failed","error":{"ref":"shell@4","address":"shell@4","span":["tidy.kdl",100,105],"message":"the command exited with status 1","type":"ExecutionError","attempt":2}},"action":{"name":"shell","kind":"effect","headline":["command"],"effect":"process"},"calls":[{"command":"test -e ready"}],"reasons":[],"milliseconds":102.057}]');
INSERT INTO journal VALUES(6,'01a297f7-c72a-7000-b97a-54049adea631','[{"type":"step-started","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797845927748,"action":{"name":"core.transform.deduplicate","kind":"composite"},"args":{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}}]');
INSERT INTO journal VALUES(7,'01a297f7-c72a-7000-b97a-54049adea631','[{"type":"result","address":"fresh","turn":0,"value":[{"n":1}]},{"type":"step-decided","address":"fresh","step":{"kind":"call","ref":"fresh","span":["ship.yaml",223,228]},"time":1797845927761,"outcome":{"status":"succeeded","result":[{"n":1}]},"action":{"name":"core.transform.deduplicate","kind":"composite"},"calls":[{"items":[{"n":1}],"keys":["n"],"expire_seconds":2592000}],"reasons":["starts after 10 ms"],"milliseconds":32.679},{"type":"step-started","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797845927761,"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"args":{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}},{"type":"reading","address":"weigh:run","turn":0,"value":"01a297f7-c752-7000-afc2-de8a0d550cc4"},{"type":"child-started","address":"weigh","id":"01a297f7-c752-7000-afc2-de8a0d550cc4","kind":"waited"},{"type":"child-ended","id":"01a297f7-c752-7000-afc2-de8a0d550cc4","status":"succeeded","outcome":"{\"result\":[{\"$\":\"float\",\"v\":\"2\"},\"2026-03-02T14:05:09+01:00\"],\"errors\":[]}"},{"type":"step-decided","address":"weigh","step":{"kind":"call","ref":"weigh","span":["ship.yaml",374,379]},"time":1797845927769,"outcome":{"status":"succeeded","result":[{"$":"float","v":"2"},"2026-03-02T14:05:09+01:00"]},"action":{"name":"core.workflow.execute","kind":"control","headline":["workflow_alias","workflow_id"]},"calls":[{"workflow_alias":"weigh","wait_strategy":"wait","trigger_inputs":{"grams":{"$":"float","v":"2"}}}],"reasons":[],"milliseconds":8.055},{"type":"reading","address":"sign:interaction-id","turn":0,"value":"67ce578b-4ff4-401c-8c16-1e38a18fcb56"},{"type":"step-started","address":"sign:interaction","step":{"kind":"call","ref":"sign","span":["ship.yaml",525,529]},"time":1797845927770,"action":{"name":"interaction","kind":"effect","headline":["type","message"],"effect":"interaction"},"args":{"id":"67ce578b-4ff4-401c-8c16-1e38a18fcb56","ref":"sign","type":"approval","message":"Ship it?"}}]');
INSERT INTO journal VALUES(8,'01a297f7-da17-7000-88d7-e99d26e9cfbc','[{"type":"step-started","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797845932616,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","value":1,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}}]');
INSERT INTO journal VALUES(9,'01a297f7-da17-7000-88d7-e99d26e9cfbc','[{"type":"result","address":"first","turn":0,"value":{"tx_hash":"0x2398c47893b70f06168e88d87a2b87a09109aff9695683371b4fc11e04e51bf6","chain":"lab","chain_id":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","token":"ETH","value":1}}]');
INSERT INTO journal VALUES(10,'01a297f7-da17-7000-88d7-e99d26e9cfbc','[{"type":"step-decided","address":"first","step":{"kind":"call","ref":"first","span":["flows/pay.yaml",178,185]},"time":1797845933223,"outcome":{"status":"succeeded","result":{"tx_hash":"0x2398c47893b70f06168e88d87a2b87a09109aff9695683371b4fc11e04e51bf6","chain":"lab","chain_id":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","token":"ETH","value":1}},"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"calls":[{"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","value":1,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","chain":"lab","token":"ETH","base_units":{"$":"int","v":"1000000000000000000"}}],"reasons":["transfer 0x2398c47893b70f06168e88d87a2b87a09109aff9695683371b4fc11e04e51bf6"],"milliseconds":653.289},{"type":"step-started","address":"second","step":{"kind":"call","ref":"second","span":["flows/pay.yaml",348,356]},"time":1797845933229,"action":{"name":"transfer","kind":"effect","headline":["value","token"],"effect":"chain"},"args":{"to":"0x54877cFDe423cfe235B0C3B6b54188AB5FF217eD","value":2,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","chain":"lab","token":"ETH","base_units":{"$":"int","v":"2000000000000000000"}}}]');
CREATE TABLE bundles (key TEXT PRIMARY KEY, manifest TEXT NOT NULL, texts TEXT NOT NULL) STRICT;
INSERT INTO bundles VALUES('eYzm1s5yblP7ssCVTF3etR','{"file":"tidy.kdl","folder":"/srv/flows","texts":[["tidy.kdl","bbrJ2zNU4F88Dr3HINZMKs"]],"leftOut":[],"identities":[["tidy.kdl","/srv/flows/tidy.kdl"]],"callees":[],"overrides":[["name","final"]],"allowed":[],"options":{},"maxValueBytes":67108864}','["bbrJ2zNU4F88Dr3HINZMKs"]');
INSERT INTO bundles VALUES('TmV51RTnZpUS6scc7kJ_z7','{"file":"ship.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('uH-UhdTEuPZ7GpcgatZdjT','{"file":"weigh.yaml","folder":"/srv/flows","texts":[["ship.yaml","-YNCs--hfjXYktdRz6GX4c"],["weigh.yaml","_h8RipcZMIrccMhTvx_YOM"]],"leftOut":[],"identities":[],"callees":[["[\"ship.yaml\",\"alias\",\"weigh\"]","weigh.yaml"]],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["-YNCs--hfjXYktdRz6GX4c","_h8RipcZMIrccMhTvx_YOM"]');
INSERT INTO bundles VALUES('JBHLqL92TaLfpACTj0v8Un','{"file":"flows/pay.yaml","folder":"/srv/flows","texts":[["flows/pay.yaml","tO5qkcEaZriKfty4qO6sCP"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{},"maxValueBytes":67108864}','["tO5qkcEaZriKfty4qO6sCP"]');
INSERT INTO bundles VALUES('DRrMXNdnYR2VCrekzXIBtk','{"file":"flows/news.yaml","folder":"/srv/flows","texts":[["flows/news.yaml","cHXD7rv7ie7Zv-jRAOdLo3"]],"leftOut":[],"identities":[["flows","/srv/flows/flows"]],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["cHXD7rv7ie7Zv-jRAOdLo3"]');
INSERT INTO bundles VALUES('AucKhjXLQ9DvZsfdDGNy2A','{"file":"flows/till.yaml","folder":"/srv/flows","texts":[["flows/till.yaml","sRccHgcgwyVdwxo9PeyITg"]],"leftOut":[],"identities":[],"callees":[],"overrides":[],"allowed":[],"options":{"loadPlugins":true},"maxValueBytes":67108864}','["sRccHgcgwyVdwxo9PeyITg"]');
CREATE TABLE texts (key TEXT PRIMARY KEY, text TEXT NOT NULL) STRICT;
INSERT INTO texts VALUES('bbrJ2zNU4F88Dr3HINZMKs','workflow "Tidy" {
    vars { name "draft" }
    when env=HOME { shell "echo {{name}}" as=said }
    shell "test -e ready" retries=1 backoff="1ms"
    shell "echo tidied {{said}}"
}
');
INSERT INTO texts VALUES('-YNCs--hfjXYktdRz6GX4c','config: {timeout: 600}
triggers:
  - {type: webhook, ref: inbound}
  - {type: schedule, ref: hourly, args: {every: PT1H}}
actions:
  - {ref: id, action: core.transform.reshape, args: {value: "${{ FN.uuid4() }}"}}
  - {ref: fresh, action: core.transform.deduplicate, depends_on: [id], start_delay: 0.01, args: {items: [{n: 1}], keys: [n], expire_seconds: 2592000}}
  - {ref: weigh, action: core.workflow.execute, depends_on: [fresh], args: {workflow_alias: weigh, wait_strategy: wait, trigger_inputs: {grams: 2.0}}}
  - {ref: sign, action: core.transform.reshape, depends_on: [weigh], interaction: {type: approval, message: Ship it?}, args: {value: "${{ TRIGGER.token == SECRETS.depot.TOKEN }}"}}
returns:
  id: ${{ ACTIONS.id.result }}
  fresh: ${{ ACTIONS.fresh.result }}
  weigh: ${{ ACTIONS.weigh.result }}
  signed: ${{ ACTIONS.sign.result }}
  payload: ${{ TRIGGER }}
');
INSERT INTO texts VALUES('_h8RipcZMIrccMhTvx_YOM','actions:
  - {ref: when, action: core.transform.reshape, args: {value: "${{ FN.to_datetime(''2026-03-02T14:05:09+01:00'') }}"}}
returns: ["${{ TRIGGER.grams }}", "${{ ACTIONS.when.result }}"]
');
INSERT INTO texts VALUES('tO5qkcEaZriKfty4qO6sCP','{
 "resources": {
  "lab": {
   "id": 31337,
   "rpc": "${{ env.NODE }}"
  },
  "wallet": {
   "privateKey": "${{ secrets.wallet.KEY }}",
   "chain": "lab"
  }
 },
 "steps": {
  "first": {
   "action": "transfer",
   "params": {
    "to": "0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA",
    "value": 1
   },
   "idempotency_key": "rent-march"
  },
  "second": {
   "action": "transfer",
   "params": {
    "to": "0x54877cFDe423cfe235B0C3B6b54188AB5FF217eD",
    "value": 2
   }
  }
 }
}');
INSERT INTO texts VALUES('cHXD7rv7ie7Zv-jRAOdLo3','plugins: [feed]
trigger: {type: event, using: feed, event: item}
steps:
  note: {type: condition, if: "true"}
');
INSERT INTO texts VALUES('sRccHgcgwyVdwxo9PeyITg','{
 "trigger": {
  "type": "event",
  "params": {
   "contract_address": "0x5FbDB2315678afecb367f032d93F642f64180aa3",
   "event": "Paid(address indexed payer, uint256 amount, string memo)",
   "poll": 0.2
  }
 },
 "resources": {
  "lab": {
   "id": 31337,
   "rpc": "${{ env.NODE }}"
  },
  "wallet": {
   "privateKey": "${{ secrets.wallet.KEY }}",
   "chain": "lab"
  }
 },
 "steps": {
  "note": {
   "type": "condition",
   "if": "true"
  }
 }
}');
CREATE TABLE records (
     space TEXT NOT NULL, key TEXT NOT NULL, expires_at INTEGER, value TEXT NOT NULL, PRIMARY KEY (space, key)
   ) STRICT;
INSERT INTO records VALUES('webhook','ship',NULL,'{"secret":"f44da9c8b0c80f96d6d60183f8ea79ea3c369ced54f89c7c9a87461ea66ed7b2","key":{"salt":"2166dd5288b2a6caf92ef57a841818c5ae1b4f1cfea1ee08f6fe438038de6386","hash":"a0911a169ca3854012ab2a9a4715e6bf185301f85e838e05fc1ffd2fda024c18"}}');
INSERT INTO records VALUES('seen','zMHvbkhYKToCPlaF6VsNZK',4102444800000,'_zU7OnrjJhvjs1U8C0rjuA');
INSERT INTO records VALUES('interaction','01a297f7-c72a-7000-b97a-54049adea631/67ce578b-4ff4-401c-8c16-1e38a18fcb56',NULL,'{"id":"67ce578b-4ff4-401c-8c16-1e38a18fcb56","ref":"sign","type":"approval","message":"Ship it?","runId":"01a297f7-c72a-7000-b97a-54049adea631","askedAt":1797845927777}');
INSERT INTO records VALUES('payment','01a297f7-da17-7000-88d7-e99d26e9cfbc/first',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201\",\"confirmations\":null,\"to\":\"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA\",\"value\":1,\"base_units\":1000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","value":"1"},"legs":[{"name":"transfer","chainId":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","nonce":0,"versions":[{"raw":"0x02f874827a6980843b9aca0084b2d05e0082627094c1d66aa2f1c09a302f4fd7286da88dc755c0d3ba880de0b6b3a764000080c080a0c559267d310f493ee9c7a069a9b9a65a1a85e6131f16d7ded387f37713fcfff4a01735bab52eef964f6f914e9d452fe0cdf8b4474d798037c220d92fbffe2c197f","hash":"0x2398c47893b70f06168e88d87a2b87a09109aff9695683371b4fc11e04e51bf6"}],"confirmations":1,"signedAt":1,"memo":null}]}');
INSERT INTO records VALUES('idempotency','MuRIxiXk1sLFBeIlYhzBVm',NULL,'{"run":"01a297f7-da17-7000-88d7-e99d26e9cfbc","result":{"tx_hash":"0x2398c47893b70f06168e88d87a2b87a09109aff9695683371b4fc11e04e51bf6","chain":"lab","chain_id":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","block_number":2,"gas_used":21000,"fee":{"$":"decimal","v":"0.000039482169825"},"to":"0xC1d66aA2f1C09A302f4Fd7286Da88Dc755c0D3BA","token":"ETH","value":1}}');
INSERT INTO records VALUES('lock','sender/31337/0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201/',1797845963256,'5489-4953f5f533e0/73d6691c-063b-4568-9499-e04e0302902c');
INSERT INTO records VALUES('payment','01a297f7-da17-7000-88d7-e99d26e9cfbc/second',NULL,'{"args":"{\"token\":\"ETH\",\"chain\":\"lab\",\"chainId\":null,\"from\":\"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201\",\"confirmations\":null,\"to\":\"0x54877cFDe423cfe235B0C3B6b54188AB5FF217eD\",\"value\":2,\"base_units\":2000000000000000000}","order":{"kind":"transfer","chain":{"name":"lab","id":31337},"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","confirmations":1,"token":{"address":null,"symbol":"ETH","decimals":18},"to":"0x54877cFDe423cfe235B0C3B6b54188AB5FF217eD","value":"2"},"legs":[{"name":"transfer","chainId":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a8262709454877cfde423cfe235b0c3b6b54188ab5ff217ed881bc16d674ec8000080c080a026d6a27716aff79e60d327308ba741e5fe899886519f73762816236fdf64fd22a0177b34a98f0cf31589def78ede180f94f54b98c2cda10f62217b5b4a0c4f5d6d","hash":"0x7bd51063c4442c247a0e7dd9cb61eec2fe53c7e5e46adca94c2ed626a87fdcd4"}],"confirmations":1,"signedAt":2,"memo":null}]}');
INSERT INTO records VALUES('unsettled','31337/0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201/0000000000000001',NULL,'{"chainId":31337,"from":"0xA5ECE0D8d5C4C5a1c5052Be80ad60a9bF3c83201","nonce":1,"versions":[{"raw":"0x02f874827a6901843b9aca0084a485693a8262709454877cfde423cfe235b0c3b6b54188ab5ff217ed881bc16d674ec8000080c080a026d6a27716aff79e60d327308ba741e5fe899886519f73762816236fdf64fd22a0177b34a98f0cf31589def78ede180f94f54b98c2cda10f62217b5b4a0c4f5d6d","hash":"0x7bd51063c4442c247a0e7dd9cb61eec2fe53c7e5e46adca94c2ed626a87fdcd4"}],"confirmations":1}');
INSERT INTO records VALUES('schedule','ship/NLP1_HorKb9FUXpLzg1UU2',NULL,'{"seen":1577836800000}');
INSERT INTO records VALUES('event','news/feed.item/a4ayc_80_OGda4BO_1o_V0',NULL,'01a297f7-e2a8-7000-8b92-c78860f4cfd9');
INSERT INTO records VALUES('poll','news/feed.item/RBNvo1WzZ4oRRq0W9-hknp',NULL,'"page-2"');
INSERT INTO records VALUES('log','till/31337/tRX46xPqp4gdUW87B_pisE/0x0e4d2f7755dc246f2eb43ebf315d9314f3de5c971803fcf6298eb62d410a2c54/0',NULL,'01a297f7-e314-7000-9038-103cd271c2f7');
INSERT INTO records VALUES('log-cursor','till/31337/tRX46xPqp4gdUW87B_pisE',NULL,'{"first":3,"marks":[{"number":3,"hash":"0xb07ccd4f2dea19510fb0badf87e49ab9eb497c89b15593020de08e65adbc4702"}]}');
CREATE INDEX runs_by_end ON runs (ended_at);
CREATE INDEX runs_by_parent ON runs (parent, id) WHERE parent IS NOT NULL;
CREATE INDEX journal_by_run ON journal (run);
CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;
COMMIT;
