// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

import "./Coin.sol";

// Stand-ins with the selectors, events and errors of Sera's router. 18 and 6 decimals, and prices from 100 by 0.1.

error CloberError(uint256 code);

struct Key { bool isBid; uint16 priceIndex; uint256 orderIndex; }
struct Order { uint64 amount; uint32 claimBounty; address owner; }
struct Request { address payer; address user; bool isBid; uint16 index; uint256 input; uint8 options; }

contract Market {
    event MakeOrder(address indexed sender, address indexed user, uint64 rawAmount, uint32 claimBounty, uint256 orderIndex, uint16 priceIndex, uint8 options);
    event TakeOrder(address indexed sender, address indexed user, uint16 priceIndex, uint64 rawAmount, uint8 options);
    event ClaimOrder(address indexed claimer, address indexed user, uint64 rawAmount, uint256 bountyAmount, uint256 orderIndex, uint16 priceIndex, bool isBase);
    event CancelOrder(address indexed user, uint64 rawAmount, uint256 orderIndex, uint16 priceIndex, bool isBid);

    struct Entry { address owner; uint64 open; uint64 filled; }

    uint256 public constant quoteUnit = 1000;
    int24 public constant makerFee = 0;
    uint24 public constant takerFee = 500;
    Coin public baseToken;
    Coin public quoteToken;
    mapping(bool => mapping(uint16 => Entry[])) queues;
    mapping(bool => mapping(uint16 => uint64)) public getDepth;
    mapping(bool => uint16[]) used;

    function open(Coin base, Coin quote) external { (baseToken, quoteToken) = (base, quote); }

    function indexToPrice(uint16 index) public pure returns (uint256) { return 100e18 + uint256(index) * 1e17; }

    function coins(uint64 raw, uint16 index) private pure returns (uint256) { return (raw * quoteUnit * 1e30) / indexToPrice(index); }

    function rawOf(Request memory r, uint16 index) private pure returns (uint64) {
        return uint64((r.isBid ? r.input : (r.input * indexToPrice(index)) / 1e30) / quoteUnit);
    }

    function best(bool isBid) private view returns (bool found, uint16 index) {
        for (uint256 i; i < used[isBid].length; i++) {
            uint16 each = used[isBid][i];
            if (getDepth[isBid][each] > 0 && (!found || (isBid ? each > index : each < index))) (found, index) = (true, each);
        }
    }

    function bestPriceIndex(bool isBid) external view returns (uint16) {
        (bool found, uint16 index) = best(isBid);
        require(found);
        return index;
    }

    function getOrder(Key calldata key) external view returns (Order memory) {
        Entry storage entry = entryAt(key);
        return Order(entry.open + entry.filled, 0, entry.owner);
    }

    function getClaimable(Key memory key) public view returns (uint64 raw, uint256 amount, uint256, uint256) {
        raw = entryAt(key).filled;
        return (raw, key.isBid ? coins(raw, key.priceIndex) : raw * quoteUnit, 0, 0);
    }

    function entryAt(Key memory key) private view returns (Entry storage) { return queues[key.isBid][key.priceIndex][key.orderIndex]; }

    /// Options: 1 bid, 2 post-only on a limit order, 128 market order.
    function place(Request memory r) external returns (uint256 output) {
        if (r.input == 0) revert CloberError(4);
        while (true) {
            (bool found, uint16 index) = best(!r.isBid);
            if (!found || (r.isBid ? index > r.index : index < r.index)) break;
            if (r.options & 130 == 2) revert CloberError(10);
            uint64 taken = rawOf(r, index);
            if (taken > getDepth[!r.isBid][index]) taken = getDepth[!r.isBid][index];
            if (taken == 0) break;
            fill(!r.isBid, index, taken);
            pay(r, taken, index);
            output += r.isBid ? coins(taken, index) : taken * quoteUnit;
            emit TakeOrder(msg.sender, r.user, index, taken, r.options);
        }
        output -= (output * takerFee) / 1e6;
        (r.isBid ? baseToken : quoteToken).transfer(r.user, output);
        uint64 raw = rawOf(r, r.index);
        if (r.options >= 128 || raw == 0) return output;

        pay(r, raw, r.index);
        Entry[] storage queue = queues[r.isBid][r.index];
        if (queue.length == 0) used[r.isBid].push(r.index);
        emit MakeOrder(msg.sender, r.user, raw, 0, queue.length, r.index, r.options);
        queue.push(Entry(r.user, raw, 0));
        getDepth[r.isBid][r.index] += raw;
    }

    function pay(Request memory r, uint64 raw, uint16 index) private {
        uint256 amount = r.isBid ? raw * quoteUnit : coins(raw, index);
        r.input -= amount;
        Router(msg.sender).pull(r.isBid ? quoteToken : baseToken, r.payer, amount);
    }

    function fill(bool isBid, uint16 index, uint64 raw) private {
        getDepth[isBid][index] -= raw;
        for (uint256 i; raw > 0; i++) {
            Entry storage entry = queues[isBid][index][i];
            uint64 part = raw < entry.open ? raw : entry.open;
            entry.open -= part;
            entry.filled += part;
            raw -= part;
        }
    }

    function claim(address claimer, Key memory key) public {
        (uint64 raw, uint256 amount, , ) = getClaimable(key);
        if (raw == 0) return;
        Entry storage entry = entryAt(key);
        entry.filled = 0;
        (key.isBid ? baseToken : quoteToken).transfer(entry.owner, amount);
        emit ClaimOrder(claimer, entry.owner, raw, 0, key.orderIndex, key.priceIndex, key.isBid);
    }

    function cancel(address caller, Key memory key) public {
        Entry storage entry = entryAt(key);
        if (entry.owner != caller) revert CloberError(0);
        claim(caller, key);
        uint64 raw = entry.open;
        if (raw == 0) return;
        entry.open = 0;
        getDepth[key.isBid][key.priceIndex] -= raw;
        (key.isBid ? quoteToken : baseToken).transfer(caller, key.isBid ? raw * quoteUnit : coins(raw, key.priceIndex));
        emit CancelOrder(caller, raw, key.orderIndex, key.priceIndex, key.isBid);
    }

    function clear() external {
        for (uint256 side; side < 2; side++) {
            for (uint256 i; i < used[side == 0].length; i++) {
                Key memory key = Key(side == 0, used[side == 0][i], 0);
                for (; key.orderIndex < queues[key.isBid][key.priceIndex].length; key.orderIndex++) {
                    if (entryAt(key).owner == msg.sender && entryAt(key).open > 0) cancel(msg.sender, key);
                }
            }
        }
    }
}

/// The canceler too, when installed at its address.
contract Router {
    struct Limit {
        Market market; uint64 deadline; uint32 claimBounty; address user; uint16 priceIndex;
        uint64 rawAmount; bool postOnly; bool useNative; uint256 baseAmount;
    }
    struct Take {
        Market market; uint64 deadline; address user; uint16 limitPriceIndex;
        uint64 rawAmount; bool expendInput; bool useNative; uint256 baseAmount;
    }
    struct Claim { Market market; Key[] keys; }
    struct Cancel { Market market; uint256[] tokenIds; }

    mapping(address => bool) public isRegisteredMarket;

    modifier until(uint64 deadline) {
        if (block.timestamp > deadline) revert CloberError(6);
        _;
    }

    function register(address market) external { isRegisteredMarket[market] = true; }

    function pull(Coin coin, address from, uint256 amount) external {
        if (!isRegisteredMarket[msg.sender]) revert CloberError(0);
        coin.transferFrom(from, msg.sender, amount);
    }

    function limitBid(Limit memory p) external { limit(p, true, uint256(p.rawAmount) * 1000); }
    function limitAsk(Limit memory p) external { limit(p, false, p.baseAmount); }
    function marketBid(Take memory p) external { take(p, true, uint256(p.rawAmount) * 1000, p.baseAmount); }
    function marketAsk(Take memory p) external { take(p, false, p.baseAmount, uint256(p.rawAmount) * 1000); }

    function limit(Limit memory p, bool isBid, uint256 input) private until(p.deadline) {
        p.market.place(Request(msg.sender, p.user, isBid, p.priceIndex, input, (isBid ? 1 : 0) + (p.postOnly ? 2 : 0)));
    }

    function take(Take memory p, bool isBid, uint256 input, uint256 least) private until(p.deadline) {
        require(p.expendInput);
        Request memory r = Request(msg.sender, p.user, isBid, p.limitPriceIndex, input, isBid ? 131 : 130);
        if (p.market.place(r) < least) revert CloberError(11);
    }

    function claim(uint64 deadline, Claim[] memory list) external until(deadline) {
        for (uint256 i; i < list.length; i++) {
            for (uint256 k; k < list[i].keys.length; k++) list[i].market.claim(msg.sender, list[i].keys[k]);
        }
    }

    function cancel(Cancel[] memory list) external {
        for (uint256 i; i < list.length; i++) {
            for (uint256 k; k < list[i].tokenIds.length; k++) {
                uint256 id = list[i].tokenIds[k];
                list[i].market.cancel(msg.sender, Key(id >> 248 == 1, uint16(id >> 232), uint232(id)));
            }
        }
    }
}
