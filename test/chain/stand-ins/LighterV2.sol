// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

import "./Coin.sol";

// Stand-ins with Lighter V2's selectors, events and errors. One book: 18 and 6 decimals, ticks of 1e12 and 1e4.

error LighterV2Order_AmountTooSmall();
error LighterV2Order_PriceTooSmall();
error LighterV2Order_InvalidHintId();
error LighterV2Order_FoKNotFilled();
error LighterV2Owner_CallerCannotCancel();
error LighterV2Router_InvalidOrderBookId();
error LighterV2Swap_NotEnoughLiquidity();
error LighterV2Swap_NotEnoughOutput();
error LighterV2Swap_TooMuchRequested();

struct Order { address owner; uint64 size; uint64 price; bool isAsk; bool rested; }
struct Page { bool isAsk; uint32[] ids; address[] owners; uint256[] amount0s; uint256[] prices; }
struct Details {
    address book; uint8 id; address token0; address token1; uint128 sizeTick;
    uint128 multiplier; uint128 divider; uint64 minSize; uint128 minValue;
}

contract Book {
    event CreateOrder(address indexed owner, uint32 indexed id, uint64 amount0Base, uint64 priceBase, bool isAsk, uint8 orderType);
    event Swap(uint32 indexed askId, uint32 indexed bidId, address askOwner, address bidOwner, uint256 amount0, uint256 amount1);
    event CancelLimitOrder(uint32 indexed id);

    uint128 public constant priceTick = 1e4;
    Coin public base;
    Coin public quote;
    uint32 next;
    mapping(uint32 => Order) orders;
    mapping(bool => uint32[]) queues;
    mapping(address => uint256) public claimableToken0Balance;
    mapping(address => uint256) public claimableToken1Balance;

    function open(Coin base_, Coin quote_) external { (base, quote, next) = (base_, quote_, 2); }

    /// As if a payout had failed.
    function park(address owner, uint256 amount) external {
        quote.mint(address(this), amount);
        claimableToken1Balance[owner] += amount;
    }

    function claimToken(uint256 amount, bool isToken0) external {
        (isToken0 ? claimableToken0Balance : claimableToken1Balance)[msg.sender] -= amount;
        (isToken0 ? base : quote).transfer(msg.sender, amount);
    }

    function create(Order memory order, uint8 kind, uint32 hint) external returns (uint32 id) {
        if (order.size < (kind == 0 ? 100 : 1)) revert LighterV2Order_AmountTooSmall();
        if (order.price < 100) revert LighterV2Order_PriceTooSmall();
        if (hint != 0 && !(orders[hint].rested && orders[hint].isAsk == order.isAsk)) revert LighterV2Order_InvalidHintId();
        id = next++;
        emit CreateOrder(order.owner, id, order.size, order.price, order.isAsk, kind);
        (order.size, ) = take(order, id, order.owner);
        if (kind == 2 && order.size > 0) revert LighterV2Order_FoKNotFilled();
        if (kind != 0 || order.size == 0) return id;

        Router(msg.sender).pull(order.isAsk ? base : quote, order.owner, address(this), locked(order));
        order.rested = true;
        orders[id] = order;
        uint32[] storage queue = queues[order.isAsk];
        queue.push(id);
        for (uint256 i = queue.length - 1; i > 0 && !reaches(order.isAsk, orders[queue[i - 1]].price, order.price); i--) {
            (queue[i], queue[i - 1]) = (queue[i - 1], queue[i]);
        }
    }

    function take(Order memory order, uint32 id, address payer) public returns (uint64 left, uint256 total) {
        left = order.size;
        uint32[] storage queue = queues[!order.isAsk];
        while (left > 0 && queue.length > 0 && reaches(!order.isAsk, orders[queue[0]].price, order.price)) {
            Order storage maker = orders[queue[0]];
            uint64 size = left < maker.size ? left : maker.size;
            total += settle(order, id, payer, queue[0], size);
            left -= size;
            maker.size -= size;
            if (maker.size == 0) remove(queue, queue[0]);
        }
    }

    function settle(Order memory order, uint32 id, address payer, uint32 makerId, uint64 size) private returns (uint256 value) {
        address maker = orders[makerId].owner;
        uint256 coins = uint256(size) * 1e12;
        value = (uint256(size) * orders[makerId].price) / 100;
        Router(msg.sender).pull(order.isAsk ? base : quote, payer, maker, order.isAsk ? coins : value);
        (order.isAsk ? quote : base).transfer(order.owner, order.isAsk ? value : coins);
        if (order.isAsk) emit Swap(id, makerId, order.owner, maker, coins, value);
        else emit Swap(makerId, id, maker, order.owner, coins, value);
    }

    function cancel(address caller, uint32 id) public returns (bool) {
        Order storage order = orders[id];
        if (order.size == 0) return false;
        if (order.owner != caller) revert LighterV2Owner_CallerCannotCancel();
        (order.isAsk ? base : quote).transfer(caller, locked(order));
        order.size = 0;
        remove(queues[order.isAsk], id);
        emit CancelLimitOrder(id);
        return true;
    }

    function clear() external {
        for (uint32 id = 2; id < next; id++) if (orders[id].owner == msg.sender) cancel(msg.sender, id);
    }

    function hintFor(uint64 price, bool isAsk) external view returns (uint32 hint) {
        uint32[] storage queue = queues[isAsk];
        for (uint256 i; i < queue.length && reaches(isAsk, orders[queue[i]].price, price); i++) hint = queue[i];
    }

    function page(uint32 start, bool isAsk, uint32 limit) external view returns (Page memory p) {
        p = Page(isAsk, new uint32[](limit), new address[](limit), new uint256[](limit), new uint256[](limit));
        uint32[] storage queue = queues[isAsk];
        uint256 from;
        if (start != 0) while (queue[from++] != start) {}
        for (uint256 i; i < limit && from + i < queue.length; i++) {
            Order storage order = orders[p.ids[i] = queue[from + i]];
            p.owners[i] = order.owner;
            p.amount0s[i] = uint256(order.size) * 1e12;
            p.prices[i] = uint256(order.price) * priceTick;
        }
    }

    function reaches(bool isAsk, uint64 price, uint64 limit) private pure returns (bool) {
        return isAsk ? price <= limit : price >= limit;
    }

    function locked(Order memory order) private pure returns (uint256) {
        return order.isAsk ? uint256(order.size) * 1e12 : (uint256(order.size) * order.price) / 100;
    }

    function remove(uint32[] storage queue, uint32 id) private {
        uint256 i;
        while (queue[i] != id) i++;
        for (; i + 1 < queue.length; i++) queue[i] = queue[i + 1];
        queue.pop();
    }
}

/// The factory too, when installed at its address.
contract Router {
    Book book;

    function open(Book book_) external { book = book_; }

    function getAllOrderBooksDetails() external view returns (Details[] memory all) {
        all = new Details[](1);
        all[0] = Details(address(book), 0, address(book.base()), address(book.quote()), 1e12, 1, 100, 100, 1e8);
    }

    function pull(Coin coin, address from, address to, uint256 amount) external {
        require(msg.sender == address(book));
        coin.transferFrom(from, to, amount);
    }

    function bookAt(uint8 id) private view returns (Book) {
        if (id != 0) revert LighterV2Router_InvalidOrderBookId();
        return book;
    }

    function getPaginatedOrders(uint8 id, uint32 start, bool isAsk, uint32 limit) external view returns (Page memory) {
        return bookAt(id).page(start, isAsk, limit);
    }

    function suggestHintId(uint8 id, uint64 price, bool isAsk) external view returns (uint32) {
        return bookAt(id).hintFor(price, isAsk);
    }

    function createLimitOrder(uint8 id, uint64 size, uint64 price, bool isAsk, uint32 hint) external returns (uint32) {
        return bookAt(id).create(Order(msg.sender, size, price, isAsk, false), 0, hint);
    }

    function createFoKOrder(uint8 id, uint64 size, uint64 price, bool isAsk) external returns (uint32) {
        return bookAt(id).create(Order(msg.sender, size, price, isAsk, false), 2, 0);
    }

    function createIoCOrder(uint8 id, uint64 size, uint64 price, bool isAsk) external returns (uint32) {
        return bookAt(id).create(Order(msg.sender, size, price, isAsk, false), 3, 0);
    }

    function cancelLimitOrder(uint8 id, uint32 order) external returns (bool) {
        return bookAt(id).cancel(msg.sender, order);
    }

    /// Only the directions in which the coin is the exact side are built.
    function swapExactInputSingle(uint8 id, bool isAsk, uint256 input, uint256 least, address to, bool unwrap) external {
        require(isAsk && !unwrap);
        if (swap(id, Order(to, uint64(input / 1e12), 0, true, false)) < least) revert LighterV2Swap_NotEnoughOutput();
    }

    function swapExactOutputSingle(uint8 id, bool isAsk, uint256 output, uint256 most, address to, bool unwrap) external {
        require(!isAsk && !unwrap);
        if (swap(id, Order(to, uint64(output / 1e12), type(uint64).max, false, false)) > most) revert LighterV2Swap_TooMuchRequested();
    }

    function swap(uint8 id, Order memory order) private returns (uint256) {
        (uint64 left, uint256 total) = bookAt(id).take(order, 0, msg.sender);
        if (left > 0) revert LighterV2Swap_NotEnoughLiquidity();
        return total;
    }
}
